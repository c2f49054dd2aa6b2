// Lines are cut here and not by the painter, since Qt 6.4 writes no clip into SVG.
#pragma once

#include <QPolygonF>

#include <vector>

namespace perturblab::ui {

/// Unlike QRectF::contains, false for NaN.
inline bool isInside(const QPointF& point, const QRectF& bounds)
{
    return point.x() >= bounds.left() && point.x() <= bounds.right() && point.y() >= bounds.top() &&
           point.y() <= bounds.bottom();
}

/// The stretches of a line that lie within the bounds. A NaN point breaks the line.
std::vector<QPolygonF> clipPolyline(const QPolygonF& points, const QRectF& bounds);

/// For points in order of x: the highest and the lowest of each column this wide, and both ends.
QPolygonF thinToColumns(const QPolygonF& points, double width);

enum class Side : std::int8_t { Top = -1, Bottom = 1 };

/// For a band's edge in order of x: the outermost point of each column this wide, and both ends,
/// with deep notches of a few columns bridged. So it may widen a band, but hides none of its reach.
QPolygonF outerEdge(const QPolygonF& points, Side side, double width);

/// Leaves out points that lie within `tolerance` of the line through those that are kept.
QPolygonF straightened(const QPolygonF& points, double tolerance);

/// Leaves out points closer than this to the last one kept, but keeps both ends.
QPolygonF thinToDistance(const QPolygonF& points, double distance);

} // namespace perturblab::ui
