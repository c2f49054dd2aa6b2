#include "ui/figure/chart.h"

#include "core/method/method_config.h"
#include "ui/base/strings.h"
#include "ui/figure/geometry.h"
#include "ui/figure/plot_axes.h"
#include "ui/figure/series_painter.h"

namespace perturblab::ui {
namespace {

/// Converts a chart's values to clipped and thinned points in figure units.
class TracePlacer {
public:
    TracePlacer(const Plot& plot, bool screen) : plot_(plot), screen_(screen) {}

    std::vector<QPolygonF> line(const Trace& trace) const
    {
        std::vector<QPolygonF> pieces = place(trace.x, trace.y, !trace.isReference);
        for (QPolygonF& piece : pieces)
            piece = thinToColumns(piece, screen_ ? 2 : 0.4);
        return pieces;
    }

    /// One edge of a trace's band. It is simplified, because the time to fill a band grows with the
    /// length of its edge. The interval of a mean can zigzag between 0 and the line.
    std::vector<QPolygonF> edge(const Trace& trace, Side side) const
    {
        std::vector<QPolygonF> pieces =
            place(trace.x, side == Side::Top ? trace.high : trace.low, true);
        for (QPolygonF& piece : pieces)
            piece = screen_ ? simplifyPolyline(outerEdge(piece, side, 3), 0.5)
                            : thinToColumns(piece, 0.8);
        return pieces;
    }

    /// Notes that explain the values that are drawn along the edges of the plot.
    QStringList outOfRangeNotes(const Trace& trace) const
    {
        QStringList notes;
        for (std::size_t k = 0; k < trace.y.size() && !trace.isReference; ++k) {
            const double y = trace.y[k];
            if (trace.x[k] < plot_.x.range.low || trace.x[k] > plot_.x.range.high)
                continue;
            if (y > plot_.y.range.high)
                notes << "top edge: off the scale or ∞";
            else if (y < plot_.y.range.low)
                notes << (y == 0 ? "bottom edge: 0" : "bottom edge: off the scale");
        }
        return notes;
    }

private:
    std::vector<QPolygonF> place(const Vector& x, const Vector& y, bool clampsToPlot) const
    {
        QPolygonF points;
        for (std::size_t k = 0; k < y.size(); ++k) {
            const double across = plot_.x.fractionOf(x[k]);
            const double up = plot_.y.fractionOf(y[k]);
            const double clamped = clampsToPlot ? std::clamp(up, 0.0, 1.0) : up;
            if (std::isfinite(across))
                points << QPointF(plot_.area.left() + across * plot_.area.width(),
                                  plot_.area.bottom() - clamped * plot_.area.height());
        }
        return clipPolyline(points, plot_.area.adjusted(-0.01, -0.01, 0.01, 0.01));
    }

    const Plot& plot_;
    bool screen_;
};

/// The centre of a note along an edge of the plot: the first from the left that no line crosses.
QPointF placeOfNote(const QRectF& area, const std::vector<LineSeries>& lines, double width,
                    bool atTop)
{
    const QRectF first(area.left() + 4, atTop ? area.top() + 5 : area.bottom() - 21, width, 16);
    for (QRectF place = first; place.right() < area.right(); place.translate(16, 0))
        if (std::ranges::all_of(lines, [&](const LineSeries& line) {
                return clipPolyline(line.points, place).empty();
            }))
            return place.center();
    return first.center();
}

QString valuesAt(const Chart& chart, double x)
{
    QStringList lines;
    double nearest = infinity;
    for (const Trace& trace : chart.traces) {
        if (trace.look.hidden || trace.isReference || trace.isGuide || trace.look.name.isEmpty() ||
            trace.y.empty())
            continue;
        const auto found =
            std::ranges::min_element(trace.x, {}, [x](double at) { return std::abs(at - x); });
        const auto k = static_cast<std::size_t>(found - trace.x.begin());
        nearest = std::abs(*found - x) < std::abs(nearest - x) ? *found : nearest;
        lines << trace.look.name + ":  " + prettyNumber(trace.y[k], 4);
        if (!trace.low.empty() && !std::isnan(trace.low[k]))
            lines.back() +=
                "  (" + prettyNumber(trace.low[k]) + " to " + prettyNumber(trace.high[k]) + ")";
    }
    return lines.empty()
               ? ""
               : chart.x.title + ": " + prettyNumber(nearest, 10) + "\n" + lines.join('\n');
}

void addPlayhead(Canvas& canvas, const Plot& plot, const PlayheadScale& scale, const QRectF& legend)
{
    canvas.animate([plot, scale, legend](Canvas& live, const PlayheadPosition& playhead) {
        const double fraction = plot.x.fractionOf(scale.xAt(playhead.measurements));
        if (!playhead.isShown || !(fraction >= 0 && fraction <= 1))
            return;
        const double at = plot.area.left() + fraction * plot.area.width();
        const QPen pen(translucent(live.theme().ink, 0.7), 1);
        const bool passesBehind = at > legend.left() && at < legend.right();
        live.line({at, plot.area.top()}, {at, passesBehind ? legend.top() : plot.area.bottom()},
                  pen);
        if (passesBehind)
            live.line({at, legend.bottom()}, {at, plot.area.bottom()}, pen);
    });
}

/// Where a lesson holds the result back, cuts the traces off and covers the rest.
void hideUnrevealedPart(Canvas& canvas, const Plot& plot, Chart& chart)
{
    const double from = chart.playhead.xAt(canvas.parts().scope.hiddenAfter);
    if (!(from < plot.x.range.high))
        return;
    for (Trace& trace : chart.traces) {
        const auto count =
            static_cast<std::size_t>(std::ranges::upper_bound(trace.x, from) - trace.x.begin());
        for (Vector* values : {&trace.x, &trace.y, &trace.low, &trace.high})
            values->resize(std::min(values->size(), count));
    }
    const QRectF hidden =
        plot.area.adjusted(std::max(plot.x.fractionOf(from), 0.0) * plot.area.width(), 0, 0, 0);
    canvas.box(hidden, canvas.theme().window);
    if (hidden.width() > 40)
        canvas.text(hidden, Qt::AlignCenter, "?", {canvas.theme().muted, 56});
}

} // namespace

PlayheadScale PlayheadScale::ofSteps(const MethodConfig& config)
{
    return {static_cast<double>(config.cost), static_cast<double>(config.setUpCost)};
}

double PlayheadScale::xAt(double measurements) const
{
    return std::max(measurements - setUpCost, 0.0) / measurementsPerUnit;
}

Range fittedRange(const Chart& chart)
{
    Extent extent(chart.y.logarithmic);
    for (const Trace& trace : chart.traces) {
        if (trace.look.hidden || trace.isReference)
            continue;
        // Include one point beyond each end, since the line to it is partly visible.
        const auto first = std::max<std::ptrdiff_t>(
            std::ranges::upper_bound(trace.x, chart.x.range.low) - trace.x.begin() - 1, 0);
        const auto last = std::ranges::lower_bound(trace.x, chart.x.range.high) - trace.x.begin();
        for (const Vector* values : {&trace.y, &trace.low, &trace.high})
            for (auto k = first; k <= last && k < std::ssize(*values); ++k)
                extent.add(std::min((*values)[k], chart.ceiling));
    }
    if (chart.y.logarithmic) {
        extent.add(extent.range().high / chart.leastLogSpan);
        return extent.range(0.04);
    }
    extent.add(0);
    const Range range = extent.range(0.04);
    return {extent.range().low == 0 ? 0 : range.low, range.high};
}

Plot drawChart(Canvas& canvas, QRectF box, Chart chart)
{
    if (!chart.keepsRange)
        chart.y.range = {-infinity, infinity}; // It is fitted below, once the x range is known.
    canvas.restyle(chart.x, chart.y);
    if (!chart.title.isEmpty())
        drawTitle(canvas, box, chart.title);
    std::vector<LegendItem> items;
    for (const Trace& trace : chart.traces)
        if ((chart.legend || trace.isGuide) && !trace.look.name.isEmpty() &&
            std::ranges::count(items, trace.look.name, &LegendItem::name) == 0)
            items.push_back(trace.look);
    const Legend legend(canvas, items, box);

    Axis y = chart.y;
    y.range = chart.keepsRange ? y.range : fittedRange(chart);
    Plot plot = layOutPlot(canvas, box, chart.x, y);
    drawGrid(canvas, plot);
    hideUnrevealedPart(canvas, plot, chart);
    const TracePlacer placer(plot, canvas.renderTarget().screen);
    std::vector<BandSeries> bands;
    std::vector<LineSeries> lines;
    // The legend goes where it covers fewest of these. A text counts as 50 points.
    QPolygonF pointsToAvoid;
    QStringList notes;

    for (const Trace& trace : chart.traces) {
        if (trace.look.hidden)
            continue;
        if (trace.scattered) {
            QPolygonF dots;
            for (std::size_t k = 0; k < trace.y.size(); ++k)
                dots << plot.map({trace.x[k], trace.y[k]});
            canvas.dots(dots, plot.area, 1.7, translucent(trace.look.pen.color(), 0.35));
            pointsToAvoid << dots;
            continue;
        }
        const std::vector<QPolygonF> upper = placer.edge(trace, Side::Top);
        const std::vector<QPolygonF> lower = placer.edge(trace, Side::Bottom);
        for (std::size_t k = 0;
             k < upper.size() && upper.size() == lower.size() && trace.low != trace.high; ++k)
            bands.push_back({upper[k], lower[k], translucent(trace.look.pen.color(), 0.15)});
        for (const QPolygonF& piece : placer.line(trace)) {
            lines.push_back({canvas.renderTarget().screen ? simplifyPolyline(piece, 0.3) : piece,
                             trace.look.pen});
            pointsToAvoid << piece;
        }
        notes << placer.outOfRangeNotes(trace);
    }

    // The notes go under the lines, so that they never hide one.
    notes.removeDuplicates();
    for (const QString& note : notes) {
        const QPointF centre = placeOfNote(
            plot.area, lines, canvas.widthOf(note, {.size = 11}) + 12, note.startsWith("top"));
        canvas.label(centre, plot.area, note, {canvas.theme().muted, 11});
        pointsToAvoid << QPolygonF(50, centre - QPointF(40, 0))
                      << QPolygonF(50, centre + QPointF(40, 0));
    }
    drawAxes(canvas, box, plot);
    paintSeries(canvas.painter(), plot.area, bands, lines,
                canvas.renderTarget().screen ? BandEdges::Plain : BandEdges::Smooth);
    for (const Trace& trace : chart.traces)
        for (std::size_t k = 0; trace.hasMarkers && !trace.look.hidden && k < trace.y.size(); ++k)
            if (const QPointF point =
                    plot.map({trace.x[k], std::min(trace.y[k], plot.y.range.high)});
                isInside(point, plot.area.adjusted(-1, -1, 1, 1)))
                canvas.disc(point, 3, trace.look.pen.color());

    const QRectF legendArea = legend.drawInside(plot.area, pointsToAvoid);

    if (chart.playhead.measurementsPerUnit > 0)
        addPlayhead(canvas, plot, chart.playhead, legendArea);
    if (canvas.renderTarget().screen)
        canvas.parts().tips.push_back(
            {plot.area,
             [plot, kept = std::make_shared<Chart>(std::move(chart))](const QPointF& point) {
                 return valuesAt(*kept, plot.unmap(point)[0]);
             }});
    return plot;
}

Vector countingFrom(double first, std::size_t count)
{
    Vector numbers(count);
    std::iota(numbers.begin(), numbers.end(), first);
    return numbers;
}

} // namespace perturblab::ui
