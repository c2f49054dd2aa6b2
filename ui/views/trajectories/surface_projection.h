#pragma once

#include "ui/views/trajectories/surface_mesh.h"

#include <QVector2D>
#include <QtMath>
#include <numbers>

namespace perturblab::ui {

/// Projects a surface mesh into a box of the figure, as a camera sees it.
class SurfaceProjection {
public:
    SurfaceProjection(std::shared_ptr<const SurfaceMesh> mesh, const Camera& camera,
                      const QRectF& box)
        : mesh_(std::move(mesh))
    {
        const auto turn = static_cast<float>(qDegreesToRadians(camera.turn));
        const auto tilt = static_cast<float>(qDegreesToRadians(camera.tilt));
        const QVector3D away(std::sin(turn), std::cos(turn), 0);
        right_ = {away.y(), -away.x(), 0};
        upward_ = away * std::sin(tilt) + QVector3D(0, 0, heightScale * std::cos(tilt));
        toEye_ = -away * std::cos(tilt) + QVector3D(0, 0, std::sin(tilt) / heightScale);
        // The scale leaves room for any turn, so that the surface keeps its size as it rotates.
        const double depth = 2 * std::numbers::sqrt2 * std::sin(tilt);
        scale_ = std::max(
            std::min(box.width() / (2 * std::numbers::sqrt2), box.height() / (depth + upward_.z())),
            1.0);
        origin_ = box.center() + QPointF(0, scale_ * upward_.z() / 2);
    }

    const SurfaceMesh& mesh() const { return *mesh_; }
    const QVector3D& toEye() const { return toEye_; }

    QPointF project(const QVector3D& point) const
    {
        return origin_ + scale_ * QPointF(QVector3D::dotProduct(point, right_),
                                          -QVector3D::dotProduct(point, upward_));
    }

    /// Where a point of the plane appears on the surface. NaN if it is hidden or off the surface.
    QPointF seen(const PlanePoint& point) const
    {
        const QVector3D lifted = mesh_->lift(point);
        return std::isnan(lifted.z()) || mesh_->hides(lifted, toEye_)
                   ? QPointF(undefined, undefined)
                   : project(lifted);
    }

    /// Appends the points of a segment as it follows the surface, except the first point.
    void appendOverSurface(QPolygonF& line, const PlanePoint& from, const PlanePoint& to) const
    {
        const double length = (mesh_->lift(to) - mesh_->lift(from)).toVector2D().length();
        const int parts = length < 20 ? 1 + static_cast<int>(60 * length) : 1200;
        for (int k = 1; k <= parts && !std::isnan(length); ++k)
            line << seen(
                {from[0] + (to[0] - from[0]) * k / parts, from[1] + (to[1] - from[1]) * k / parts});
    }

    /// The brightness of a cell with these diagonals, lit from over the viewer's left shoulder.
    double lightOn(QVector3D first, QVector3D second) const
    {
        first[2] *= heightScale;
        second[2] *= heightScale;
        const QVector3D lamp = (QVector3D(toEye_.x(), toEye_.y(), 0).normalized() * 0.35F -
                                right_ * 0.55F + QVector3D(0, 0, 0.8F))
                                   .normalized();
        return std::max(QVector3D::dotProduct(QVector3D::normal(first, second), lamp), 0.F);
    }

private:
    /// The height of the surface, where its base is 2 wide.
    static constexpr float heightScale = 1.1F;

    std::shared_ptr<const SurfaceMesh> mesh_;
    QVector3D right_;
    QVector3D upward_;
    QVector3D toEye_;
    double scale_;
    QPointF origin_;
};

} // namespace perturblab::ui
