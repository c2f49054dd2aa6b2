// The geometry of the surface. The grid spans the square from −1 to 1, and heights run from 0 to 1.
#pragma once

#include "core/analysis/loss_samples.h"
#include "ui/figure/axis.h"

#include <QVector3D>

namespace perturblab::ui {

/// The direction of view, in degrees. At a turn of 0 the camera looks along the second axis.
struct Camera {
    double turn = 0;
    double tilt = 38;

    static constexpr Range tilts{5, 90};
};

class SurfaceMesh {
public:
    explicit SurfaceMesh(const LossGrid& grid);

    const Axis& across() const { return across_; }
    const Axis& up() const { return up_; }
    /// Whether heights follow the logarithm of the loss above its minimum. They do if the highest
    /// values would otherwise flatten the rest.
    bool isCompressed() const { return knee_ < infinity; }
    double lossAt(double height) const;
    double heightOf(double loss) const;

    std::size_t size() const { return heights_.rows; }
    /// A point of the grid. Its height is NaN where the loss has no finite value.
    QVector3D vertex(std::size_t row, std::size_t column) const;
    /// The point of the surface above this one. Its height is NaN beyond the edge.
    QVector3D lift(const PlanePoint& point) const;

    /// Whether the surface rises above the ray from this point of it toward the eye.
    bool hides(const QVector3D& point, const QVector3D& toEye) const;

    /// The turn at which the camera looks in over the lowest part of the rim.
    double bestTurn() const;

private:
    double heightAt(double u, double v) const;

    Axis across_;
    Axis up_;
    Range losses_;
    double knee_ = infinity; ///< Heights are about linear up to this loss above the minimum.
    Matrix heights_;         ///< Row 0 is at v = 1.
};

} // namespace perturblab::ui
