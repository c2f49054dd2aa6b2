#pragma once

#include "ui/views/trajectories/slice.h"

namespace perturblab::ui {

using Path = std::vector<PlanePoint>;

struct TrajectoryScene {
    TrajectoryScene(SnapshotPointer run, Slice shown);

    /// Holds the start, the minimisers, and as much of the paths as stays near them.
    Viewport fitted() const;

    SnapshotPointer snapshot;
    Slice slice;
    std::vector<Path> paths; ///< One for each method, with a point for each checkpoint.
    Path ideal;
    Vector start; ///< While it is dragged, it is ahead of the snapshot's.
    Viewport viewport;
    bool cloud = true;
    bool follow = false; ///< The viewport closes in with the iterates.
    std::shared_ptr<Backdrop> backdrop = std::make_shared<Backdrop>();
};

Figure trajectoryFigure(TrajectoryScene scene);

} // namespace perturblab::ui
