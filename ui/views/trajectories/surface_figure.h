#pragma once

#include "ui/views/trajectories/surface_mesh.h"
#include "ui/views/trajectories/trajectory_figure.h"

namespace perturblab::ui {

struct SurfaceScene {
    TrajectoryScene paths;
    std::optional<Camera> camera; ///< Without one it looks in where it sees most.
    std::size_t selected = 0;
    std::vector<Path> probes; ///< The selected method's, at each checkpoint, or none yet.
    Camera* used = nullptr;   ///< Is told the camera of each drawing on screen.
};

/// The loss as a lit surface, in parallel projection, with all that lies on it and can be seen.
Figure surfaceFigure(SurfaceScene scene);

} // namespace perturblab::ui
