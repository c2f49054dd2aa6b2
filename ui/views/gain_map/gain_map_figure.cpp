#include "ui/views/gain_map/gain_map_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/geometry.h"
#include "ui/figure/heat_map.h"
#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

/// A run that ends ten times as far from x* as it began has diverged, if not yet to infinity.
bool ranAway(double error, const QString& quantity)
{
    return std::isinf(error) || (quantity == "NMSE" && error > 100);
}

Axis axisOf(const GainAxis& axis)
{
    return {toQt(axis.gain->parameter.label), axis.range, axis.isLogarithmic()};
}

/// From the best value up to no better than the start, so that runaways use up no colours.
Axis colourAxis(const GainMap& map, bool nmse)
{
    Vector finite;
    std::ranges::copy_if(map.errors.values, std::back_inserter(finite),
                         [](double error) { return std::isfinite(error); });
    std::ranges::sort(finite);
    const bool logarithmic = nmse || (!finite.empty() && finite[0] > 0);
    const double ceiling = finite.empty() ? 1
                           : nmse         ? std::max(1.0, finite[0] * 10)
                                          : finite[finite.size() * 3 / 4];
    Extent extent(logarithmic);
    for (const double error : finite)
        extent.add(std::min(error, ceiling));
    return {.range = extent.range(), .logarithmic = logarithmic};
}

QString gainsText(const GainMap& map, const Schedule& schedule)
{
    const auto one = [&](const GainAxis& axis) {
        return toQt(axis.gain->parameter.key) + "\u00a0=\u00a0" +
               prettyNumber(schedule.*axis.gain->value);
    };
    return one(map.across) + ", " + one(map.up);
}

void drawMapNotes(Canvas& canvas, QRectF box, const GainMap& map, const Schedule& current,
                  const QString& quantity, const QString& methodName)
{
    canvas.paragraph(box, methodName, {.size = 12, .bold = true});
    QString text = QString("Mean final %1 of %2.")
                       .arg(quantity, counted(static_cast<std::int64_t>(map.replications), "run"));
    const auto best = static_cast<std::size_t>(std::ranges::min_element(map.errors.values) -
                                               map.errors.values.begin());
    if (map.fraction < 1)
        text += QString(" Refining: %1 %.").arg(static_cast<int>(100 * map.fraction));
    else if (std::isfinite(map.errors.values[best]))
        text += QString(" Lowest: %1, at %2.")
                    .arg(prettyNumber(map.errors.values[best]),
                         gainsText(map, map.scheduleAt(current, best / map.errors.columns,
                                                       best % map.errors.columns)));
    canvas.paragraph(box, text, smallType);
    takeTop(box, 4);
    canvas.paragraph(box,
                     QString(quantity == "NMSE" ? "× diverged or NMSE over 100" : "× diverged") +
                         "; ○ the gains in use." +
                         (canvas.medium().screen ? " Click to adopt a point." : ""),
                     {canvas.theme().muted, smallType.size});
}

} // namespace

Figure gainMapFigure(std::shared_ptr<const GainMap> map, const Schedule& current,
                     const QString& quantity, const QString& methodName)
{
    return [map = std::move(map), current, quantity, methodName](Canvas& canvas, QRectF box) {
        const Theme& theme = canvas.theme();
        const bool oneRow = box.width() > 3 * box.height();
        drawMapNotes(canvas,
                     oneRow ? takeRight(box, 240)
                            : takeBottom(box, box.width() > 600 ? 58 : 74).adjusted(0, 4, 0, 0),
                     *map, current, quantity, methodName);
        const QRectF bar = takeRight(box, 66);
        const Plot plot = layOutPlot(canvas, box, axisOf(map->across), axisOf(map->up));
        const Axis scale = colourAxis(*map, quantity == "NMSE");
        Matrix upright = map->errors;
        for (std::size_t row = 0; row < upright.rows; ++row)
            std::ranges::copy(map->errors.row(upright.rows - 1 - row), upright.row(row).begin());
        drawCells(canvas, plot.area, upright, [&](double error) {
            return ranAway(error, quantity) ? theme.rule
                                            : sequentialColour(scale.fractionOf(error));
        });

        const QSizeF cell(plot.area.width() / static_cast<double>(upright.columns),
                          plot.area.height() / static_cast<double>(upright.rows));
        const double arm = std::min({cell.width(), cell.height(), 10.0}) * 0.3;
        for (std::size_t row = 0; row < upright.rows; ++row) {
            for (std::size_t column = row % 2; column < upright.columns; column += 2) {
                const QPointF centre = plot.area.topLeft() +
                                       QPointF((static_cast<double>(column) + 0.5) * cell.width(),
                                               (static_cast<double>(row) + 0.5) * cell.height());
                for (const double side : {-arm, arm})
                    if (ranAway(upright(row, column), quantity))
                        canvas.line(centre - QPointF(arm, side), centre + QPointF(arm, side),
                                    QPen(theme.muted, 0.8));
            }
        }
        drawAxes(canvas, box, plot);
        drawColourBar(canvas, {bar.left(), plot.area.top(), bar.width(), plot.area.height()}, scale,
                      sequentialColour);
        if (const QPointF here =
                plot.map({current.*map->across.gain->value, current.*map->up.gain->value});
            isInside(here, plot.area))
            for (const QPen& pen : {QPen(Qt::black, 4), QPen(Qt::white, 2)})
                canvas.disc(here, 5.5, Qt::transparent, pen);
        canvas.parts().tips.push_back(
            {plot.area, [=](const QPointF& point) {
                 const auto [row, column] = cellAt(*map, plot, point);
                 const double error = map->errors(row, column);
                 return gainsText(*map, map->scheduleAt(current, row, column)) + "\n" +
                        (std::isinf(error) ? "diverged" : quantity + " " + prettyNumber(error));
             }});
    };
}

std::pair<std::size_t, std::size_t> cellAt(const GainMap& map, const Plot& plot,
                                           const QPointF& point)
{
    const auto index = [](double fraction, std::size_t count) {
        return std::min(
            static_cast<std::size_t>(std::max(fraction, 0.0) * static_cast<double>(count)),
            count - 1);
    };
    return {index((plot.area.bottom() - point.y()) / plot.area.height(), map.errors.rows),
            index((point.x() - plot.area.left()) / plot.area.width(), map.errors.columns)};
}

} // namespace perturblab::ui
