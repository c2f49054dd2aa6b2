// The settings of the view Trajectories, and the figure that follows from them.
#pragma once

#include "ui/views/trajectories/surface_figure.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

struct TrajectorySettings {
    std::string panel = "all";   ///< Of the step's anatomy.
    bool principalPlane = false; ///< Otherwise the plane is that of the two coordinates.
    std::size_t across = 0;
    std::size_t up = 1;
    bool cloud = true;
    bool anatomy = false;
    bool surface = false;
    bool follow = false;
    bool ideal = false;
    std::optional<Viewport> zoom; ///< If empty, the picture is fitted to the paths.
    std::optional<Camera> camera; ///< If empty, the surface is seen from its most open side.
};

ViewOptions trajectoryOptions();

/// The plane that the settings choose, for a plan with a truth.
Slice sliceOf(const Snapshot& snapshot, const TrajectorySettings& settings);

/// What the window adds to the picture. A figure for a file has none of it.
struct ScreenHooks {
    LossSampler* sampler = nullptr;
    Camera* drawnCamera = nullptr; ///< Is set to the camera of each drawing of the surface.
    std::function<void(TrajectoryScene&)> adjustScene = nullptr;
};

/// The paths over contours or on the surface, or the anatomy of one step.
ViewContent contentOnSlice(const ViewInput& input, const TrajectorySettings& settings,
                           ComputeCache& cache, const Slice& slice, const ScreenHooks& screen = {});

/// For a plan without a truth: the points that were measured.
ViewContent measuredPointsContent(const ViewInput& input, const TrajectorySettings& settings,
                                  ComputeCache& cache);

} // namespace perturblab::ui
