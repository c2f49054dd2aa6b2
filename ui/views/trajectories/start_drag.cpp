#include "ui/views/trajectories/start_drag.h"

namespace perturblab::ui {

namespace {

/// The power of ten at or below the width of a pixel. A drag sets no finer digits.
double resolutionOf(const Plot& plot)
{
    return std::pow(10.0, std::floor(std::log10((plot.x.range.high - plot.x.range.low) /
                                                (plot.area.width() - 2))));
}

PlanePoint roundedPointAt(const Plot& plot, const QPointF& place)
{
    const QRectF area = plot.area.adjusted(1, 1, -1, -1);
    PlanePoint point = plot.unmap({std::clamp(place.x(), area.left(), area.right()),
                                   std::clamp(place.y(), area.top(), area.bottom())});
    const double resolution = resolutionOf(plot);
    for (double& coordinate : point)
        coordinate = roundToDigits(std::round(coordinate / resolution) * resolution, 14);
    return point;
}

} // namespace

void dragStart(Problem& problem, const Slice& slice, const Plot& plot, const QPointF& to)
{
    problem.start =
        slice.plan->truth->clipped(slice.plane.movedTo(startOf(problem), roundedPointAt(plot, to)));
}

void dragScatter(Problem& problem, const Slice& slice, const Plot& plot, const QPointF& to)
{
    const PlanePoint corner = roundedPointAt(plot, to);
    const PlanePoint centre = slice.project(startOf(problem));
    const auto reach = [&](std::size_t axis) {
        return roundToDigits(std::max(std::abs(corner[axis] - centre[axis]), resolutionOf(plot)),
                             2);
    };
    if (problem.scatter.size() > 1 && slice.coordinates)
        for (const std::size_t axis : {0, 1})
            problem.scatter[(*slice.coordinates)[axis]] = reach(axis);
    else // One number for all coordinates stays one number.
        problem.scatter = {slice.isCurve() ? reach(0) : std::max(reach(0), reach(1))};
}

} // namespace perturblab::ui
