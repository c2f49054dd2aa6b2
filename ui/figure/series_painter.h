// The only use of Qt Charts. It is given points that are finite, thinned and already in figure
// units, because its logarithmic axis loses a whole series to one zero and stops short of 10⁻¹².
#pragma once

#include <QPainter>
#include <QPolygonF>

#include <vector>

namespace perturblab::ui {

struct LineSeries {
    QPolygonF points;
    QPen pen;
};

struct BandSeries {
    QPolygonF upper;
    QPolygonF lower;
    QColor fill;
};

/// Smoothing the edge of a faint band is hard to see, and takes several times as long as filling
/// it.
enum class BandEdges : std::uint8_t { Smooth, Plain };

/// Bands go beneath lines.
void paintSeries(QPainter& painter, const QRectF& area, const std::vector<BandSeries>& bands,
                 const std::vector<LineSeries>& lines, BandEdges edges);

} // namespace perturblab::ui
