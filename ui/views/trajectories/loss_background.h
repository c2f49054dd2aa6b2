#pragma once

#include "ui/figure/viewport.h"
#include "ui/views/trajectories/loss_sampler.h"

namespace perturblab::ui {

/// The grid of a surface, in the same way as a backdrop's. Null while it is on its way.
LossSamplesPointer surfaceSamplesFor(const Canvas& canvas, LossSampler* sampler, const Slice& slice,
                                     const Viewport& viewport);

/// The contours, or in one dimension the curve, and the bounds, for one drawing of a figure. On
/// screen they come from the sampler and may lag a moment. For a file they are a chore.
class LossBackground {
public:
    /// `sampler` is used only on screen.
    LossBackground(const Canvas& canvas, LossSampler* sampler, Slice slice,
                   const Viewport& viewport);

    /// False while there is no curve yet, without which nothing has a height.
    bool canPlace() const { return !slice_.isCurve() || samples_; }
    Plot layOut(const Canvas& canvas, const QRectF& box) const;
    void draw(Canvas& canvas, const Plot& plot);

    /// Where a projected point is drawn: in one dimension, on the curve.
    PlanePoint lift(const PlanePoint& point) const;
    PlanePoint place(VectorView x) const { return lift(slice_.project(x)); }
    /// The loss at the nearest sample, in words.
    QString tipAt(const PlanePoint& point) const;

private:
    LossSampler* sampler_;
    Slice slice_;
    Viewport viewport_;
    LossSamplesPointer samples_;
};

} // namespace perturblab::ui
