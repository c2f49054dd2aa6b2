#include "ui/figure/geometry.h"

#include <algorithm>
#include <cmath>

namespace perturblab::ui {

std::vector<QPolygonF> clipPolyline(const QPolygonF& points, const QRectF& bounds)
{
    std::vector<QPolygonF> runs;
    bool joined = false;
    for (qsizetype k = 1; k < points.size(); ++k) {
        // Liang and Barsky: the segment is inside for t from `enter` to `leave`.
        const QPointF from = points[k - 1];
        const QPointF step = points[k] - from;
        double enter = 0;
        double leave = std::isfinite(step.x() + step.y()) ? 1 : -1;
        const auto keepWithin = [&](double speed, double room) {
            if (speed > 0)
                leave = std::min(leave, room / speed);
            else if (speed < 0)
                enter = std::max(enter, room / speed);
            else if (room < 0)
                leave = -1;
        };
        keepWithin(step.x(), bounds.right() - from.x());
        keepWithin(-step.x(), from.x() - bounds.left());
        keepWithin(step.y(), bounds.bottom() - from.y());
        keepWithin(-step.y(), from.y() - bounds.top());
        if (enter <= leave) {
            if (!joined)
                runs.emplace_back() << from + enter * step;
            runs.back() << from + leave * step;
        }
        joined = enter <= leave && leave == 1;
    }
    return runs;
}

QPolygonF thinToColumns(const QPolygonF& points, double width)
{
    QPolygonF thin;
    for (auto first = points.begin(); first != points.end();) {
        const auto last = std::find_if(first + 1, points.end(), [&](const QPointF& point) {
            return point.x() >= first->x() + width;
        });
        const auto extremes = std::minmax_element(
            first, last, [](const QPointF& a, const QPointF& b) { return a.y() < b.y(); });
        // Extremes closer than a column is wide look like one point.
        const bool level = extremes.second->y() - extremes.first->y() < width;
        for (auto point = first; point != last; ++point)
            if (point == extremes.first || (point == extremes.second && !level) ||
                point == points.begin() || point + 1 == points.end())
                thin << *point;
        first = last;
    }
    return thin;
}

QPolygonF thinToDistance(const QPolygonF& points, double distance)
{
    QPolygonF thin;
    for (const QPointF& point : points)
        if (thin.empty() || &point == &points.back() ||
            !((point - thin.back()).manhattanLength() < distance))
            thin << point;
    return thin;
}

} // namespace perturblab::ui
