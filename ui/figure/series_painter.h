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

/// Whether bands are antialiased, which is hard to see and takes several times as long as filling.
enum class BandEdges : std::uint8_t { Smooth, Plain };

/// Paints the bands, and then the lines over them.
void paintSeries(QPainter& painter, const QRectF& area, const std::vector<BandSeries>& bands,
                 const std::vector<LineSeries>& lines, BandEdges edges);

} // namespace perturblab::ui
