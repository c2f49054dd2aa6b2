#pragma once

#include "ui/views/trajectories/loss_background.h"
#include "ui/views/trajectories/outline.h"

namespace perturblab::ui {

struct TrajectoryScene {
    TrajectoryScene(SnapshotPointer run, Slice shown);

    /// Holds the start, the minimisers, and as much of the paths as stays near them.
    Viewport fitted() const;

    std::vector<std::size_t> shownMethods() const;
    Path cloudAt(std::size_t method, double measurements) const;

    SnapshotPointer snapshot;
    SnapshotPointer
        cloud; ///< A run of the same methods with its cloud in the slice's plane, or null.
    Slice slice;
    std::vector<Path> paths; ///< One for each method, with each checkpoint's projection.
    Path ideal;
    Vector start;   ///< While it is dragged, it is ahead of the snapshot's.
    Vector scatter; ///< Likewise.
    Viewport viewport;

    bool follow = false;            ///< The viewport closes in with the iterates.
    LossSampler* sampler = nullptr; ///< The view's own, for drawing on screen.
};

std::size_t checkpointAt(const MethodProgress& method, double measurements);

/// The mark of x*.
void drawStar(Canvas& canvas, const QPointF& centre);

Figure trajectoryFigure(TrajectoryScene scene);

} // namespace perturblab::ui
