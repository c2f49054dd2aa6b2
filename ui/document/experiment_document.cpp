#include "ui/document/experiment_document.h"

#include "core/experiment/presets.h"
#include "core/method/options.h"
#include "ui/document/edits.h"

namespace perturblab::ui {

ExperimentDocument::ExperimentDocument()
{
    connect(this, &Document::loaded, this, [this] {
        static const Experiment opening = presetNamed(openingPreset);
        beganAsOpeningPreset_ = experiment().problem.loss == opening.problem.loss &&
                                experiment().gains == opening.gains;
    });
}

void ExperimentDocument::editSelected(const QString& name,
                                      const std::function<void(Method&)>& change)
{
    if (selectedMethod() != nullptr)
        edit(name, [&](Experiment& changed) { change(changed.methods[selected_]); });
}

const Method* ExperimentDocument::selectedMethod() const
{
    return methods().empty() ? nullptr : &methods()[selected_];
}

void ExperimentDocument::select(std::size_t method)
{
    if (method < methods().size() && std::exchange(selected_, method) != method)
        emit selectionChanged();
}

void ExperimentDocument::showReplication(std::size_t replication)
{
    if (std::cmp_less(replication, experiment().replications) &&
        std::exchange(replication_, replication) != replication)
        emit selectionChanged();
}

QString ExperimentDocument::prepareEdit(Experiment& after) const
{
    resetInapplicableSettings(after);
    keepProbesInside(experiment(), after);
    if (isLocked() && numericalSettings(after) != numericalSettings(experiment()))
        return "That cannot be changed while the program is measuring. Pause or stop it first.";
    return {}; // An invalid experiment is kept, so that its error can be shown beside the field.
}

void ExperimentDocument::onLoad()
{
    selected_ = replication_ = 0;
}

void ExperimentDocument::onValueChanged()
{
    selected_ = std::min(selected_, std::max<std::size_t>(methods().size(), 1) - 1);
    replication_ = std::min<std::size_t>(replication_, experiment().replications - 1);
}

} // namespace perturblab::ui
