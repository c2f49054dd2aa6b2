#include "ui/views/registry.h"
#include "ui/views/sweep/sweep_view.h"

namespace perturblab::ui {

ViewKind sweepViewKind()
{
    return {.entry = {"sweep", "Sweep", "The final error against the dimension, σ or the budget"},
            .make = makeView<SweepView>,
            .fitsOneColumn = true,
            .revealsOutcome = true,
            .isOfferedFor = hasTrueLoss};
}

} // namespace perturblab::ui
