#pragma once

#include "ui/figure/viewport.h"
#include "ui/views/trajectories/loss_sampler.h"

namespace perturblab::ui {

/// Samples the loss on a square grid, for a surface on screen or in a file. On screen the samples
/// are null while they are computed.
LossSamplesPointer surfaceSamplesFor(const Canvas& canvas, LossSampler* sampler, const Slice& slice,
                                     const Viewport& viewport);

/// The background of one drawing of a slice: the loss's contours, or its curve in one dimension,
/// and the bounds. On screen the samples come from the sampler, and may be briefly out of date.
/// For a file the drawing waits for them.
class LossBackground {
public:
    /// `sampler` is used only on screen.
    LossBackground(const Canvas& canvas, LossSampler* sampler, Slice slice,
                   const Viewport& viewport);

    /// False in one dimension until the curve has been sampled, since points are placed on it.
    bool canPlace() const { return !slice_.isCurve() || samples_; }
    Plot layOut(const Canvas& canvas, const QRectF& box) const;
    void draw(Canvas& canvas, const Plot& plot);

    /// Where a projected point is drawn: in one dimension, on the curve.
    PlanePoint lift(const PlanePoint& point) const;
    PlanePoint place(VectorView x) const { return lift(slice_.project(x)); }
    /// The picture of a projected path in the plot.
    QPolygonF map(const Plot& plot, std::span<const PlanePoint> path) const;
    /// A tooltip with the loss at the nearest sample.
    QString tipAt(const PlanePoint& point) const;

private:
    LossSampler* sampler_;
    Slice slice_;
    Viewport viewport_;
    LossSamplesPointer samples_;
};

} // namespace perturblab::ui
