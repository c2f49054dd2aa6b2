#pragma once

#include "ui/figure/legend.h"
#include "ui/views/trajectories/loss_background.h"
#include "ui/views/trajectories/outline.h"

namespace perturblab::ui {

struct TrajectoryScene {
    TrajectoryScene(SnapshotPointer run, Slice shown);

    /// A viewport that holds the start, the minimisers, and the parts of the paths near them.
    Viewport fitted() const;

    /// The methods that have a path and are not hidden.
    std::vector<std::size_t> shownMethods() const;
    /// Where a method's replications are after this many measurements.
    Path cloudAt(std::size_t method, double measurements) const;

    SnapshotPointer snapshot;
    /// A run of the same methods whose cloud of replications is in the slice's plane, or null.
    SnapshotPointer cloud;
    Slice slice;
    std::vector<Path> paths;  ///< One for each method, with each checkpoint's projection.
    Path ideal;               ///< The ideal gradient path, if it is shown.
    PlanePoint gradient = {}; ///< At the start of the ideal path.
    Vector start;             ///< During a drag, this is newer than the snapshot's start.
    Vector scatter;           ///< During a drag, this is newer than the snapshot's scatter.
    Viewport viewport;

    bool follow = false;            ///< Zoom in as the iterates converge.
    LossSampler* sampler = nullptr; ///< The view's sampler, for drawing on screen.
};

std::size_t checkpointAt(const MethodProgress& method, double measurements);

/// Draws the star that marks x*. It is hollow where x* lies behind something.
void drawStar(Canvas& canvas, const QPointF& centre, bool hollow = false);

/// Draws the ideal path, unless a lesson holds it back, and an arrow for the gradient at the start.
/// `place` gives the picture of a path in the slice's plane.
void drawIdealPath(Canvas& canvas, const QRectF& bounds, const TrajectoryScene& scene,
                   const std::function<QPolygonF(const Path&)>& place);
LegendItem idealPathLegendItem(const Theme& theme);

/// Shows the methods' paths over the loss on a slice, up to the playhead.
Figure trajectoryFigure(TrajectoryScene scene);

} // namespace perturblab::ui
