#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

constexpr double tickLength = 4;
constexpr double tickGap = 7;
constexpr double longestSlanted = 120;
constexpr double slantedHeight = 0.7; ///< For each unit of length, at 45°.

double widestLabel(const Canvas& canvas, const std::vector<Tick>& ticks)
{
    double widest = 0;
    for (const Tick& tick : ticks)
        if (!tick.label.isEmpty())
            widest = std::max(widest, canvas.widthOf(tick.label, smallType));
    return widest;
}

std::vector<Tick> ticksUp(const Plot& plot)
{
    if (!plot.y.ownTicks.empty())
        return plot.y.ticks(plot.area.height() / 13);
    return plot.y.ticks(plot.area.height() / (plot.y.logarithmic ? 22 : 32));
}

/// The length of an axis's own labels if they must be slanted to fit, and otherwise 0.
double slantedLength(const Canvas& canvas, const Plot& plot)
{
    const double widest = widestLabel(canvas, plot.x.ownTicks);
    const auto count = static_cast<double>(plot.x.ownTicks.size());
    return (widest + 6) * count > plot.area.width() ? std::min(widest, longestSlanted) : 0;
}

std::vector<Tick> ticksAcross(const Canvas& canvas, const Plot& plot)
{
    if (!plot.x.ownTicks.empty())
        return plot.x.ticks(plot.area.width() / 12);
    const double widest = widestLabel(canvas, plot.x.ticks(plot.area.width() / 50));
    return plot.x.ticks(plot.area.width() / std::max(widest + 18, 50.0));
}

double acrossAt(const Plot& plot, const Tick& tick)
{
    return plot.area.left() + plot.x.fractionOf(tick.value) * plot.area.width();
}

double upAt(const Plot& plot, const Tick& tick)
{
    return plot.area.bottom() - plot.y.fractionOf(tick.value) * plot.area.height();
}

} // namespace

Plot layOutPlot(const Canvas& canvas, const QRectF& box, Axis x, Axis y)
{
    canvas.restyle(x, y);
    Plot plot{box.adjusted(0, 6, -10, -lineHeight * (x.title.isEmpty() ? 1 : 2) - 3), x, y};
    // The margin grows in steps, so that the plot does not jitter as its labels change.
    const double labels = std::max(28.0, 7 * std::ceil(widestLabel(canvas, ticksUp(plot)) / 7));
    plot.area.setLeft(box.left() + labels + tickGap + (y.title.isEmpty() ? 0 : lineHeight));
    plot.area.adjust(0, 0, 0, -slantedHeight * slantedLength(canvas, plot));
    // A line one unit wide is sharpest along the middle of a pixel.
    plot.area = QRectF(std::floor(plot.area.left()) + 0.5, std::floor(plot.area.top()) + 0.5,
                       std::max(std::floor(plot.area.width()), 10.0),
                       std::max(std::floor(plot.area.height()), 10.0));
    return plot;
}

Plot layOutEqualPlot(const Canvas& canvas, const QRectF& box, const Axis& x, const Axis& y)
{
    const auto equalised = [&](Plot plot) {
        const double unit = std::max((x.range.high - x.range.low) / plot.area.width(),
                                     (y.range.high - y.range.low) / plot.area.height());
        const auto around = [unit](const Axis& axis, double length) {
            return Range{axis.valueAt(0.5) - unit * length / 2,
                         axis.valueAt(0.5) + unit * length / 2};
        };
        plot.x.range = around(x, plot.area.width());
        plot.y.range = around(y, plot.area.height());
        canvas.restyle(plot.x, plot.y);
        return plot;
    };
    const Plot rough = equalised(layOutPlot(canvas, box, x, y));
    return equalised(layOutPlot(canvas, box, rough.x, rough.y));
}

void drawGrid(Canvas& canvas, const Plot& plot)
{
    const QPen pen(canvas.theme().grid, 1);
    for (const Tick& tick : ticksAcross(canvas, plot))
        if (const double at = std::floor(acrossAt(plot, tick)) + 0.5; !tick.label.isEmpty())
            canvas.line({at, plot.area.top()}, {at, plot.area.bottom()}, pen);
    for (const Tick& tick : ticksUp(plot))
        if (const double at = std::floor(upAt(plot, tick)) + 0.5; !tick.label.isEmpty())
            canvas.line({plot.area.left(), at}, {plot.area.right(), at}, pen);
}

void drawAxes(Canvas& canvas, const QRectF& box, const Plot& plot)
{
    const QRectF& area = plot.area;
    const QPen pen(
        mixed(canvas.theme().rule, canvas.theme().muted, canvas.renderTarget().screen ? 0.3 : 1),
        1);
    const TextStyle type{canvas.renderTarget().screen ? canvas.theme().muted : canvas.theme().ink,
                         smallType.size};
    const QPolygonF corners(area);
    for (qsizetype k = 1; k < corners.size(); ++k) // Lines are drawn faster than a box.
        canvas.line(corners[k - 1], corners[k], pen);
    const double slanted = slantedLength(canvas, plot);
    for (const Tick& tick : ticksAcross(canvas, plot)) {
        const double at = std::floor(acrossAt(plot, tick)) + 0.5;
        canvas.line({at, area.bottom()},
                    {at, area.bottom() + tickLength / (tick.label.isEmpty() ? 2 : 1)}, pen);
        if (tick.label.isEmpty())
            continue;
        if (slanted > 0) {
            const double length = std::min(slanted, (at - box.left()) / slantedHeight - 8) + 1;
            canvas.painter().save();
            canvas.painter().translate(at, area.bottom() + tickGap);
            canvas.painter().rotate(-45);
            canvas.text({-length, -8, length, 16}, Qt::AlignRight, tick.label, type);
            canvas.painter().restore();
            continue;
        }
        const double width = canvas.widthOf(tick.label, type);
        canvas.text({std::min(at - width / 2, box.right() - width), area.bottom() + tickLength,
                     width, lineHeight},
                    Qt::AlignCenter, tick.label, type);
    }
    for (const Tick& tick : ticksUp(plot)) {
        const double at = std::floor(upAt(plot, tick)) + 0.5;
        canvas.line({area.left() - tickLength / (tick.label.isEmpty() ? 2 : 1), at},
                    {area.left(), at}, pen);
        if (!tick.label.isEmpty())
            canvas.text({area.left() - tickGap - 200, at - 8, 200, 16}, Qt::AlignRight, tick.label,
                        type);
    }
    if (!plot.x.title.isEmpty()) {
        const double width =
            std::max(area.width(), std::min(canvas.widthOf(plot.x.title, smallType), box.width()));
        canvas.text({area.right() - width, area.bottom() + lineHeight + 3 + slantedHeight * slanted,
                     width, lineHeight},
                    Qt::AlignCenter, plot.x.title, smallType);
    }
    if (!plot.y.title.isEmpty()) {
        const double height = std::max(
            area.height() + 12, std::min(canvas.widthOf(plot.y.title, smallType), box.height()));
        canvas.textUpward({box.left() - 1, area.top() - 6, lineHeight, height}, plot.y.title,
                          smallType);
    }
    if (std::min(area.width(), area.height()) < 30)
        canvas.reportNoRoom();
    canvas.parts().plots.push_back(plot);
}

Plot drawLanePlot(Canvas& canvas, const QRectF& box, const Axis& x, int margin)
{
    // The vertical range has no whole number, and so no ticks.
    Plot plot = layOutPlot(canvas, box, x, {.range = {0.25, 0.75}, .whole = true});
    plot.area.setLeft(std::floor(box.left()) + margin + 0.5);
    drawGrid(canvas, plot);
    drawAxes(canvas, box, plot);
    return plot;
}

void drawTitle(Canvas& canvas, QRectF& box, const QString& title)
{
    canvas.text(takeTop(box, lineHeight), Qt::AlignCenter, title, smallType);
}

} // namespace perturblab::ui
