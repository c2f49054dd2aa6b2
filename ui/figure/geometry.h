// Clipping and thinning of lines. The painter cannot do the clipping, since Qt 6.4 writes no clip
// paths into SVG.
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

/// Thins points that are in order of x. It keeps both ends, and the highest and the lowest point
/// in each column of this width.
QPolygonF thinToColumns(const QPolygonF& points, double width);

enum class Side : std::int8_t { Top = -1, Bottom = 1 };

/// Thins a band's edge that is in order of x. It keeps both ends and the outermost point in each
/// column of this width, and bridges deep, narrow notches. The band may widen, but keeps its peaks.
QPolygonF outerEdge(const QPolygonF& points, Side side, double width);

/// Leaves out points that lie within `tolerance` of the line through those that are kept.
QPolygonF simplifyPolyline(const QPolygonF& points, double tolerance);

/// Leaves out points closer than this to the last one kept, but keeps both ends.
QPolygonF thinToDistance(const QPolygonF& points, double distance);

} // namespace perturblab::ui
