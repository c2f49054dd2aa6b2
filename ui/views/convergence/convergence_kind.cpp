#include "ui/views/convergence/convergence_view.h"
#include "ui/views/registry.h"

namespace perturblab::ui {
namespace {

Figure standardConvergence(const SnapshotPointer& finished, const std::stop_token& /*stop*/)
{
    return convergenceFigure({finished});
}

} // namespace

ViewKind convergenceViewKind()
{
    return {.entry = {"convergence", "Convergence", "The error against the work done"},
            .make = makeView<ConvergenceView>,
            .place = Place::Upper,
            .drawsLegend = true,
            .fitsOneColumn = true,
            .standardFigure = standardConvergence,
            .isDrawnForCommand = true};
}

} // namespace perturblab::ui
