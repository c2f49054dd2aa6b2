#pragma once

#include "ui/views/trajectories/surface_mesh.h"
#include "ui/views/trajectories/trajectory_figure.h"

namespace perturblab::ui {

struct SurfaceScene {
    TrajectoryScene paths;
    std::optional<Camera> camera; ///< By default it looks in over the lowest part of the rim.
    std::size_t selected = 0;
    std::vector<Path> probes; ///< The selected method's probes at each checkpoint, once known.
    Camera* used = nullptr;   ///< Receives the camera of each drawing on screen.
};

/// Shows the loss as a lit surface in parallel projection, with the visible parts of the paths.
Figure surfaceFigure(SurfaceScene scene);

} // namespace perturblab::ui
