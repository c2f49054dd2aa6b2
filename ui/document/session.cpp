#include "ui/document/session.h"

#include "core/experiment/experiment_file.h"

namespace perturblab::ui {

Session::Session()
{
    const auto fitPlayhead = [this] {
        if (document.error())
            return;
        if (const Method* method = document.selectedMethod())
            playhead.setStride(
                measurementsPerIteration(*method, document.experiment().problem.dimension));
        playhead.setBudget(document.experiment().budget);
    };
    QObject::connect(&document, &Document::changed, &playhead, fitPlayhead);
    QObject::connect(&document, &ExperimentDocument::selectionChanged, &playhead, fitPlayhead);
    QObject::connect(&presentation, &Presentation::changed, &playhead,
                     [this] { playhead.setLimit(presentation.hiddenAfter()); });
    QObject::connect(&document, &Document::loaded, &playhead, [this] {
        const bool plays = hasTruth(document.experiment().problem);
        playhead.seek(plays ? 0 : infinity);
        playhead.setPlaying(plays);
    });
}

Experiment Session::experimentToSave() const
{
    Experiment experiment = runner.experiment();
    experiment.views = viewTables();
    return experiment;
}

std::string Session::textToSave(const QString& folder) const
{
    return experimentText(movedBetween(experimentToSave(), document.folder(), folder),
                          runner.isCurrent() ? &runner.snapshot()->plan->experiment : nullptr);
}

const PlannedMethod* Session::selectedPlan() const
{
    const SnapshotPointer& snapshot = runner.snapshot();
    return snapshot && document.selected() < snapshot->methods.size()
               ? &snapshot->plan->methods[document.selected()]
               : nullptr;
}

} // namespace perturblab::ui
