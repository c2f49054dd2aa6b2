#include "ui/figure/series_painter.h"

#include <QAreaSeries>
#include <QChart>
#include <QCoreApplication>
#include <QGraphicsLayout>
#include <QGraphicsScene>
#include <QLineSeries>
#include <QValueAxis>

#include <optional>

namespace perturblab::ui {
namespace {

/// A bare QChart with one kind of series. It is reused, since making one is slower than painting.
template <typename Series>
class SeriesChart {
public:
    SeriesChart()
    {
        scene_.setItemIndexMethod(QGraphicsScene::NoIndex);
        scene_.addItem(chart_);
        chart_->legend()->hide();
        chart_->setBackgroundVisible(false);
        chart_->setMargins({});
        across_->hide();
        up_->hide();
        chart_->addAxis(across_, Qt::AlignBottom);
        chart_->addAxis(up_, Qt::AlignLeft);
    }

    /// `fill` copies an item's style and points into a series.
    template <typename Item, typename Fill>
    void paint(QPainter& painter, const QRectF& bounds, const std::vector<Item>& items, Fill fill)
    {
        if (items.empty())
            return;
        if (std::exchange(size_, bounds.size()) != bounds.size())
            layOut();
        while (series_.size() < items.size())
            addSeries();
        const QTransform toChart(1, 0, 0, -1, -bounds.left(), bounds.top());
        for (std::size_t k = 0; k < series_.size(); ++k) {
            series_[k]->setVisible(k < items.size());
            if (k < items.size())
                fill(*series_[k], items[k], toChart);
        }
        scene_.render(&painter, bounds, {{0, 0}, bounds.size()}, Qt::IgnoreAspectRatio);
    }

private:
    void layOut()
    {
        chart_->setPlotArea({{0, 0}, size_});
        across_->setRange(0, size_.width());
        up_->setRange(-size_.height(), 0);
        chart_->resize(size_);
        chart_->layout()->activate();
    }

    void addSeries()
    {
        Series* series = series_.emplace_back(new Series);
        if constexpr (std::is_same_v<Series, QAreaSeries>) {
            series->setUpperSeries(new QLineSeries(series));
            series->setLowerSeries(new QLineSeries(series));
            series->setPen(Qt::NoPen);
        }
        chart_->addSeries(series);
        series->attachAxis(across_);
        series->attachAxis(up_);
        chart_->layout()->activate();
    }

    QSizeF size_;
    QGraphicsScene scene_;
    QChart* chart_ = new QChart;
    QValueAxis* across_ = new QValueAxis;
    QValueAxis* up_ = new QValueAxis;
    std::vector<Series*> series_;
};

template <typename Series>
SeriesChart<Series>& sharedChartFor()
{
    static std::optional<SeriesChart<Series>> chart;
    if (!chart) {
        chart.emplace();
        qAddPostRoutine([] { chart.reset(); }); // A scene must not outlive the application.
    }
    return *chart;
}

void fillBand(QAreaSeries& series, const BandSeries& band, const QTransform& toChart)
{
    series.setBrush(band.fill);
    series.upperSeries()->replace(toChart.map(band.upper));
    series.lowerSeries()->replace(toChart.map(band.lower));
}

void fillLine(QLineSeries& series, const LineSeries& line, const QTransform& toChart)
{
    QPen pen = line.pen;
    // Qt Charts draws a solid line in pieces, with hairlines between them, so use one long dash.
    if (pen.style() == Qt::SolidLine)
        pen.setDashPattern({1e5, 1});
    series.setPen(pen);
    series.replace(toChart.map(line.points));
}

} // namespace

void paintSeries(QPainter& painter, const QRectF& area, const std::vector<BandSeries>& bands,
                 const std::vector<LineSeries>& lines, BandEdges edges)
{
    const QRectF bounds = area.adjusted(-2, -2, 2, 2); // A line along the edge keeps its width.
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, edges == BandEdges::Smooth);
    sharedChartFor<QAreaSeries>().paint(painter, bounds, bands, fillBand);
    painter.restore();
    painter.setBrush(Qt::NoBrush); // Or Qt Charts would fill each line with it.
    sharedChartFor<QLineSeries>().paint(painter, bounds, lines, fillLine);
}

} // namespace perturblab::ui
