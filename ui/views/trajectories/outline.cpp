#include "ui/views/trajectories/outline.h"

namespace perturblab::ui {

Path projectedOutline(const Ellipse& ellipse, const Slice& slice)
{
    // The outline is the unit circle times the Cholesky factor of Σ a aᵀ over the projected axes a.
    double across = 0;
    double covariance = 0;
    double up = 0;
    for (const Vector& axis : ellipse.axes) {
        const PlanePoint projected = slice.project(axis);
        across += projected[0] * projected[0];
        covariance += projected[0] * projected[1];
        up += projected[1] * projected[1];
    }
    const double first = std::sqrt(across);
    const double shear = first > 0 ? covariance / first : 0;
    const double second = std::sqrt(std::max(0.0, up - shear * shear));
    const PlanePoint centre = slice.project(ellipse.centre);
    Path outline;
    for (int k = 0; k <= 96; ++k) {
        const double s = std::cos(k * std::numbers::pi / 48);
        const double t = std::sin(k * std::numbers::pi / 48);
        outline.push_back({centre[0] + first * s, centre[1] + shear * s + second * t});
    }
    return outline;
}

std::vector<Path> outlinesOf(const Step& step, const Slice& slice)
{
    if (!step.trace.ellipse.axes.empty())
        return {projectedOutline(step.trace.ellipse, slice)};
    // For a large simplex, draw only the edges from its best vertex, or they would fill the plot.
    const Table& vertices = step.trace.simplex;
    std::vector<Path> edges;
    for (std::size_t i = 0; i < (vertices.size() > 12 ? 1 : vertices.size()); ++i)
        for (std::size_t j = i + 1; j < vertices.size(); ++j)
            edges.push_back({slice.project(vertices[i]), slice.project(vertices[j])});
    return edges;
}

} // namespace perturblab::ui
