#include "ui/views/registry.h"
#include "ui/views/results/results_view.h"

namespace perturblab::ui {

ViewKind resultsViewKind()
{
    return {.entry = {"results", "Results", "Final errors, and the difference between two methods"},
            .make = makeView<ResultsView>,
            .fitsOneColumn = true,
            .revealsOutcome = true,
            .isOfferedFor = hasTrueLoss};
}

} // namespace perturblab::ui
