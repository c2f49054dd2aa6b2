#include "ui/document/session.h"

#include "ui/document/edits.h"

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
    QObject::connect(&document, &Document::selectionChanged, &playhead, fitPlayhead);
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

const PlannedMethod* Session::selectedPlan() const
{
    const SnapshotPointer& snapshot = runner.snapshot();
    return snapshot && document.selected() < snapshot->methods.size()
               ? &snapshot->plan->methods[document.selected()]
               : nullptr;
}

} // namespace perturblab::ui
