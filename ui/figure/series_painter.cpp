#include "ui/figure/series_painter.h"

#include <QAreaSeries>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QLineSeries>
#include <QValueAxis>

namespace perturblab::ui {

void paintSeries(QPainter& painter, const QRectF& area, const std::vector<BandSeries>& bands,
                 const std::vector<LineSeries>& lines, BandEdges edges)
{
    const QRectF bounds = area.adjusted(-2, -2, 2, 2); // A line along the edge keeps its width.
    QGraphicsScene scene;
    scene.setItemIndexMethod(QGraphicsScene::NoIndex);
    auto* chart = new QChart;
    scene.addItem(chart);
    chart->legend()->hide();
    chart->setBackgroundVisible(false);
    chart->setMargins({});
    chart->setPlotArea({{0, 0}, bounds.size()});

    const auto addAxis = [chart](Qt::Alignment side, double low, double high) {
        auto* axis = new QValueAxis;
        axis->setRange(low, high);
        axis->hide();
        chart->addAxis(axis, side);
        return axis;
    };
    QValueAxis* across = addAxis(Qt::AlignBottom, bounds.left(), bounds.right());
    QValueAxis* up = addAxis(Qt::AlignLeft, -bounds.bottom(), -bounds.top());
    const auto attach = [&](QAbstractSeries* series) {
        chart->addSeries(series);
        series->attachAxis(across);
        series->attachAxis(up);
    };

    chart->resize(bounds.size());

    // Points go in last: each earlier change would have their outline worked out again.
    std::vector<std::pair<QLineSeries*, const QPolygonF*>> fillings;
    const auto paint = [&](bool smooth) {
        if (fillings.empty())
            return;
        chart->layout()->activate();
        for (const auto& [series, points] : std::exchange(fillings, {}))
            series->replace(QTransform::fromScale(1, -1).map(*points));
        painter.save();
        painter.setRenderHint(QPainter::Antialiasing, smooth);
        scene.render(&painter, bounds, {{0, 0}, bounds.size()}, Qt::IgnoreAspectRatio);
        painter.restore();
    };
    for (const BandSeries& band : bands) {
        auto* series = new QAreaSeries;
        series->setUpperSeries(fillings.emplace_back(new QLineSeries(series), &band.upper).first);
        series->setLowerSeries(fillings.emplace_back(new QLineSeries(series), &band.lower).first);
        series->setPen(Qt::NoPen);
        series->setBrush(band.fill);
        attach(series);
    }
    paint(edges == BandEdges::Smooth);
    for (QAbstractSeries* painted : chart->series())
        painted->hide();
    for (const LineSeries& line : lines) {
        QLineSeries* series = fillings.emplace_back(new QLineSeries, &line.points).first;
        QPen pen = line.pen;
        if (pen.style() == Qt::SolidLine) // It would be drawn in pieces, with hairlines between.
            pen.setDashPattern({1e5, 1});
        series->setPen(pen);
        attach(series);
    }
    paint(true);
}

} // namespace perturblab::ui
