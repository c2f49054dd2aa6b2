#include "ui/views/registry.h"
#include "ui/views/trajectories/trajectory_view.h"

namespace perturblab::ui {
namespace {

Figure standardTrajectories(const SnapshotPointer& finished, const std::stop_token& /*stop*/)
{
    return trajectoryFigure({finished, coordinateSlice(finished->plan, 0, 1)});
}

} // namespace

ViewKind trajectoryViewKind()
{
    return {.entry = {"trajectories", "Trajectories", "Paths over the contours of the loss"},
            .make = makeView<TrajectoryView>,
            .place = Place::Upper,
            .fitsOneColumn = true,
            .standardFigure = standardTrajectories,
            .standardPage = {{14, 12}},
            .panels = {{"readings", "Anatomy: the measurements"},
                       {"probes", "Anatomy: the directions"},
                       {"sum", "Anatomy: the sum of the terms"}},
            .isDrawnForCommand = true};
}

} // namespace perturblab::ui
