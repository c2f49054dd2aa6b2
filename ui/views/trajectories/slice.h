#pragma once

#include "core/engine/snapshot.h"
#include "ui/figure/canvas.h"
#include "ui/figure/viewport.h"

namespace perturblab::ui {

/// The two dimensions that are drawn. A one-dimensional problem is drawn as x against L(x).
struct Slice {
    PlanPointer plan;
    Plane plane;
    std::optional<std::array<std::size_t, 2>> coordinates; ///< Unless it is the principal plane.

    bool isCurve() const { return plan->landscape->dimension == 1; }
    PlanePoint project(VectorView x) const;
    /// Where a point is drawn.
    PlanePoint place(VectorView x) const;
    QString axisName(std::size_t axis) const;
    /// Which slice this is, or nothing if it is the whole space.
    QString description() const;
    Plot layOut(const Canvas& canvas, const QRectF& box, const Viewport& viewport) const;
};

Slice coordinateSlice(const PlanPointer& plan, std::size_t across, std::size_t up);
Slice principalSlice(const Snapshot& snapshot);

/// The contours, or in one dimension the curve, and the bounds. It keeps its last picture.
class Backdrop {
public:
    void draw(Canvas& canvas, const Plot& plot, const Slice& slice);

private:
    using Key = std::tuple<Problem, Vector, Vector, Vector, std::array<double, 7>, const Theme*>;

    std::optional<Key> key_;
    QImage picture_;
    bool pictureHasHoles_ = false;
};

} // namespace perturblab::ui
