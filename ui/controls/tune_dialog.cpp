#include "ui/controls/tune_dialog.h"

#include "core/engine/validation.h"
#include "core/method/options.h"
#include "core/report/tuning_report.h"
#include "ui/base/progress_dialog.h"
#include "ui/base/strings.h"
#include "ui/controls/field.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>

namespace perturblab::ui {
namespace {

class TuneDialog : public Dialog {
public:
    TuneDialog(ExperimentDocument& document, QWidget* parent)
        : Dialog("Tune the gains", QDialogButtonBox::Cancel, parent), document_(document)
    {
        const std::vector<std::string> names = methodNames(document.experiment().methods);
        for (std::size_t i = 0; i < names.size(); ++i)
            if (algorithmOf(document.experiment().methods[i]).takesGains())
                (new QListWidgetItem(toQt(names[i]), methods_))->setCheckState(Qt::Checked);
        methods_->setSelectionMode(QAbstractItemView::NoSelection);
        methods_->setFixedHeight(8 + std::clamp(methods_->count(), 1, 8) *
                                         std::max(methods_->sizeHintForRow(0), 20));
        QHBoxLayout* gains = rowOf({}, 12);
        for (const GainKey& key : gainKeys()) {
            gains->addWidget(gains_.emplace_back(new QCheckBox(toQt(key.parameter.label))));
            gains_.back()->setChecked(true);
        }
        scatter_->setObjectName("scatter");
        scatter_->setPlaceholderText("as in the experiment");
        scatter_->setToolTip(plainTooltip(
            "Gains tuned from scattered starts are likelier to suit other starts too"));
        mostC_->setPlaceholderText("the size of the problem");

        auto* form = new QFormLayout;
        form->addRow("Methods", methods_);
        form->addRow("Gains", gains);
        form->addRow("Scatter the starts by", scatter_);
        form->addRow("Widest probe c", mostC_);
        QPushButton* go = buttons()->addButton("Tune", QDialogButtonBox::AcceptRole);
        QVBoxLayout* column = columnIn(this, 12, {16, 14, 16, 12});
        column->addLayout(form);
        column->addWidget(fault_);
        column->addWidget(buttons());
        go->setDefault(true); // This has no effect until the button is in the dialog.
        connect(buttons(), &QDialogButtonBox::accepted, this, &TuneDialog::begin);
    }

private:
    /// Throws InputError.
    TuneRequest request() const
    {
        TuneRequest request{
            .scatter = numberUnlessEmpty(*scatter_, runKeys().scatter),
            .mostC = numberUnlessEmpty(
                *mostC_, {.key = "The widest probe", .accepted = {0, 1e100}, .aboveLow = true})};
        for (int row = 0; row < methods_->count(); ++row)
            if (methods_->item(row)->checkState() == Qt::Checked)
                request.methods.push_back(methods_->item(row)->text().toStdString());
        for (std::size_t k = 0; k < gains_.size(); ++k)
            if (gains_[k]->isChecked())
                request.gains.push_back(gainKeys()[k].parameter.key);
        if (request.methods.empty() || request.gains.empty())
            throw InputError("", methods_->count() == 0 ? "No method here has gains to tune."
                                                        : "Tick at least one method and one gain.");
        return request;
    }

    void begin()
    {
        try {
            const TuneRequest asked = request();
            accept();
            tuneInBackground(document_, asked, parentWidget());
        } catch (const InputError& error) {
            fault_->setMessage(toQt(error.what()), Tone::Error);
        }
    }

    ExperimentDocument& document_;
    QListWidget* methods_ = new QListWidget;
    std::vector<QCheckBox*> gains_;
    QLineEdit* scatter_ = new QLineEdit;
    QLineEdit* mostC_ = new QLineEdit;
    Note* fault_ = new Note;
};

} // namespace

void tuneInBackground(ExperimentDocument& document, const TuneRequest& request, QWidget* parent)
{
    auto* dialog = new ProgressDialog("Searching for the best gains…", parent);
    dialog->setObjectName("tuning");
    dialog->setWindowTitle("Tune the gains");
    dialog->setMinimumWidth(560);
    dialog->job().start([dialog, &document, request, experiment = document.experiment()](
                            const std::stop_token& stop, const BackgroundJob::Post& post) {
        const auto progress = [&](double fraction) {
            post([dialog, fraction] { dialog->setFraction(fraction); });
        };
        post([dialog, &document,
              tuned = tune(experiment, request, {.stop = stop, .observer = progress})] {
            document.edit("Tune the gains",
                          [&](Experiment& changed) { changed = withTunedGains(changed, tuned); });
            QStringList lines{toQt(tuningReport(tuned))};
            if (std::ranges::any_of(tuned, &TunedMethod::improved))
                lines << "\nThe new gains are in use. Edit → Undo brings back the old ones.";
            dialog->conclude(lines.join('\n'));
        });
    });
    dialog->open();
}

void openTuneDialog(ExperimentDocument& document, QWidget* parent)
{
    (new TuneDialog(document, parent))->open();
}

} // namespace perturblab::ui
