#include "ui/views/view_kind.h"

namespace perturblab::ui {

std::string ViewKind::whyNoContent(const ViewInput& input) const
{
    const Snapshot& snapshot = *input.snapshot;
    const bool hasTruth = snapshot.plan->truth != nullptr;
    if (revealsOutcome && input.scope.hiddenAfter < infinity)
        return "Make a guess first. This appears with the answer.";
    if (snapshot.methods.empty() && (needsMethods || !hasTruth))
        return "There are no methods. Add one on the left.";
    if (!contentFor(hasTruth))
        return hasTruth
                   ? "This view is for your own program. Choose “Your own program” as the loss."
                   : needsTruthText("This view") + " The tab Answer has the results.";
    if (!hasTruth && needsTruth && snapshot.measured->taken == 0)
        return "Nothing has been measured yet. Start is at the foot of the window.";
    if (needsFinishedRun && !snapshot.finished)
        return input.wasStopped ? "The run was stopped before its end. Run it again to see this."
                                : "This appears when the run has finished.";
    return "";
}

} // namespace perturblab::ui
