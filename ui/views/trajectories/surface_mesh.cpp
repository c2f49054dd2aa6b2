#include "ui/views/trajectories/surface_mesh.h"

#include "core/engine/statistics.h"

#include <QtMath>

namespace perturblab::ui {

SurfaceMesh::SurfaceMesh(const LossGrid& grid)
    : across_{.range = {grid.across.front(), grid.across.back()}}, up_{.range = {grid.up.back(),
                                                                                 grid.up.front()}},
      heights_(grid.values)
{
    Vector finite;
    std::ranges::copy_if(grid.values.values, std::back_inserter(finite),
                         [](double loss) { return std::abs(loss) < 1e300; });
    losses_ = rangeOf(finite);
    const double span = losses_.high - losses_.low;
    // On a linear scale, half the surface would lie in the lowest twelfth of the height.
    if (const double middle = finite.empty() ? 0 : quantile(finite, 0.5) - losses_.low;
        middle > 0 && span > 12 * middle)
        knee_ = std::max(middle / 8, 1e-100 * span);
    for (double& height : heights_.values)
        height = std::abs(height) < 1e300 ? heightOf(height) : undefined;
}

double SurfaceMesh::heightOf(double loss) const
{
    const double span = losses_.high - losses_.low;
    const double above = loss - losses_.low;
    return isCompressed() ? std::log1p(above / knee_) / std::log1p(span / knee_) : above / span;
}

double SurfaceMesh::lossAt(double height) const
{
    const double span = losses_.high - losses_.low;
    return losses_.low +
           (isCompressed() ? knee_ * std::expm1(height * std::log1p(span / knee_)) : height * span);
}

QVector3D SurfaceMesh::vertex(std::size_t row, std::size_t column) const
{
    const float pitch = 2.F / static_cast<float>(size() - 1);
    return {static_cast<float>(column) * pitch - 1, 1 - static_cast<float>(row) * pitch,
            static_cast<float>(heights_(row, column))};
}

QVector3D SurfaceMesh::lift(const PlanePoint& point) const
{
    const double u = std::clamp(2 * across_.fractionOf(point[0]) - 1, -1e9, 1e9);
    const double v = std::clamp(2 * up_.fractionOf(point[1]) - 1, -1e9, 1e9);
    return {static_cast<float>(u), static_cast<float>(v), static_cast<float>(heightAt(u, v))};
}

double SurfaceMesh::heightAt(double u, double v) const
{
    if (!(std::abs(u) <= 1 + 1e-6 && std::abs(v) <= 1 + 1e-6))
        return undefined;
    const auto last = static_cast<double>(size() - 1);
    const double x = std::clamp((u + 1) / 2 * last, 0.0, last - 1e-9);
    const double y = std::clamp((1 - v) / 2 * last, 0.0, last - 1e-9);
    const auto column = static_cast<std::size_t>(x);
    const auto row = static_cast<std::size_t>(y);
    const auto inRow = [&](std::size_t k) {
        return heights_(k, column) +
               (x - static_cast<double>(column)) * (heights_(k, column + 1) - heights_(k, column));
    };
    return inRow(row) + (y - static_cast<double>(row)) * (inRow(row + 1) - inRow(row));
}

bool SurfaceMesh::hides(const QVector3D& point, const QVector3D& toEye) const
{
    const QVector3D stride = toEye * (2.F / static_cast<float>(size()) /
                                      std::max(std::hypot(toEye.x(), toEye.y()), 1e-3F));
    // The ray starts a little above the surface, so that a point's own cell does not hide it.
    for (QVector3D at = point + stride + QVector3D(0, 0, 0.012F);
         at.z() < 1 && std::abs(at.x()) <= 1 && std::abs(at.y()) <= 1; at += stride)
        if (heightAt(at.x(), at.y()) > at.z())
            return true;
    return false;
}

double SurfaceMesh::bestTurn() const
{
    double best = 0;
    double lowest = infinity;
    // Multiples of 90° are skipped, since the surface looks flat when seen square on.
    for (int turn = -60; turn < 300; turn += 30) {
        const double u = -std::sin(qDegreesToRadians(turn));
        const double v = -std::cos(qDegreesToRadians(turn));
        if (const double rim = heightAt(u, v); turn % 90 != 0 && rim < lowest - 0.02) {
            lowest = rim;
            best = turn;
        }
    }
    return best;
}

} // namespace perturblab::ui
