#include "core/engine/validation.h"
#include "core/experiment/number_input.h"
#include "ui/controls/forms.h"

#include <QLineEdit>
#include <QRandomGenerator>

namespace perturblab::ui {
namespace {

Field* countField(ExperimentDocument& document, const Parameter& about,
                  std::int64_t Experiment::*member)
{
    return new NumberField(document, about,
                           {[&document, member] { return document.experiment().*member; },
                            [&document, about, member](std::optional<double> count) {
                                document.edit(undoNameFor(about), [&](Experiment& experiment) {
                                    experiment.*member = std::llround(*count);
                                });
                            }});
}

Field* seedField(ExperimentDocument& document)
{
    const Parameter about{"seed", "Seed", "The same seed gives the same numbers"};
    const auto setSeed = [&document, about](std::int64_t seed) {
        document.edit(undoNameFor(about),
                      [seed](Experiment& experiment) { experiment.seed = seed; });
    };
    const auto read = [setSeed](const QString& typed) { setSeed(readSeed(typed.toStdString())); };
    auto* field =
        new TextField(document, about,
                      {[&document] { return QString::number(document.experiment().seed); }, read});
    QToolButton* fresh = linkButton("New", "Draw a new seed");
    fresh->setFixedWidth(66);
    field->addRow({field->box(), fresh});
    QObject::connect(fresh, &QToolButton::clicked, field,
                     [setSeed] { setSeed(QRandomGenerator::global()->bounded(1, 1'000'000)); });
    return field;
}

} // namespace

QWidget* makeRunForm(Session& session)
{
    auto* form = new QWidget;
    QVBoxLayout* column = columnIn(form, 3);
    column->addWidget(heading("Run"));
    column->addWidget(countField(session.document, runKeys().budget, &Experiment::budget));
    column->addWidget(
        countField(session.document, runKeys().replications, &Experiment::replications));
    column->addWidget(seedField(session.document));
    return form;
}

} // namespace perturblab::ui
