#include "ui/figure/geometry.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace perturblab::ui {

namespace {

/// Simplifies a line by Douglas and Peucker's method. Appends the kept points, except the first.
void appendSimplified(std::span<const QPointF> points, double tolerance, QPolygonF& kept)
{
    const QPointF chord = points.back() - points.front();
    const double squared = std::max(QPointF::dotProduct(chord, chord), 1e-300);
    std::size_t farthest = 0;
    double largest = tolerance * tolerance;
    for (std::size_t k = 1; k + 1 < points.size(); ++k) {
        QPointF offset = points[k] - points.front();
        offset -= std::clamp(QPointF::dotProduct(offset, chord) / squared, 0.0, 1.0) * chord;
        if (const double distance = QPointF::dotProduct(offset, offset); distance > largest) {
            largest = distance;
            farthest = k;
        }
    }
    if (farthest == 0) {
        kept << points.back();
        return;
    }
    appendSimplified(points.first(farthest + 1), tolerance, kept);
    appendSimplified(points.subspan(farthest), tolerance, kept);
}

/// Keeps both ends, and in each column of this width the two points that `choose` gives for it.
template <typename Choose>
QPolygonF thinByColumns(const QPolygonF& points, double width, Choose choose)
{
    QPolygonF thin;
    for (auto first = points.begin(); first != points.end();) {
        const auto last = std::find_if(first + 1, points.end(), [&](const QPointF& point) {
            return point.x() >= first->x() + width;
        });
        for (const auto [one, other] = choose(first, last); first != last; ++first)
            if (first == one || first == other || first == points.begin() ||
                first + 1 == points.end())
                thin << *first;
    }
    return thin;
}

} // namespace

std::vector<QPolygonF> clipPolyline(const QPolygonF& points, const QRectF& bounds)
{
    std::vector<QPolygonF> pieces;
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
                pieces.emplace_back() << from + enter * step;
            pieces.back() << from + leave * step;
        }
        joined = enter <= leave && leave == 1;
    }
    return pieces;
}

QPolygonF thinToColumns(const QPolygonF& points, double width)
{
    return thinByColumns(points, width, [width](auto first, auto last) {
        const auto [top, bottom] = std::minmax_element(
            first, last, [](const QPointF& a, const QPointF& b) { return a.y() < b.y(); });
        // Extremes closer than a column is wide look like one point.
        return std::pair(top, bottom->y() - top->y() < width ? top : bottom);
    });
}

QPolygonF outerEdge(const QPolygonF& points, Side side, double width)
{
    const auto outward = [side](const QPointF& point) {
        return static_cast<int>(side) * point.y();
    };
    const QPolygonF columns = thinByColumns(points, width, [&](auto first, auto last) {
        const auto outermost = std::ranges::max_element(first, last, {}, outward);
        return std::pair(outermost, outermost);
    });
    const auto isWalled = [&](qsizetype k, qsizetype step) {
        for (qsizetype j = k + step;
             j >= 0 && j < columns.size() && std::abs(columns[j].x() - columns[k].x()) < 4 * width;
             j += step)
            if (outward(columns[j]) > outward(columns[k]) + 3 * width)
                return true;
        return false;
    };
    QPolygonF edge;
    for (qsizetype k = 0; k < columns.size(); ++k)
        if (!isWalled(k, -1) || !isWalled(k, 1))
            edge << columns[k];
    return edge;
}

QPolygonF simplifyPolyline(const QPolygonF& points, double tolerance)
{
    if (points.size() < 3)
        return points;
    QPolygonF kept;
    kept << points.front();
    appendSimplified({points.data(), static_cast<std::size_t>(points.size())}, tolerance, kept);
    return kept;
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
