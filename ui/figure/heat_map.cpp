#include "ui/figure/heat_map.h"

#include "ui/base/strings.h"

namespace perturblab::ui {
namespace {

QString cellNumber(double value)
{
    if (!(std::abs(value) < 99.5))
        return prettyNumber(value, 2);
    const QString digits = QString::number(std::abs(value), 'f', std::abs(value) < 9.995 ? 2 : 1);
    return (value <= -0.005 ? "−" : "") + digits;
}

/// Writes each value in its cell, as large as fits. In narrow cells the leading 0 is dropped.
void writeNumbers(Canvas& canvas, const QRectF& area, const QSizeF& cell, const Matrix& values,
                  const ColourScale& colour)
{
    const bool whole = std::ranges::all_of(
        values.values, [](double value) { return std::abs(value - std::round(value)) < 1e-9; });
    // The width of a number, as a multiple of the text's height.
    const double width = whole ? 1.3 + std::log10(colourLimitFor(values)) + 0.6 : 3.1;
    const bool tight = !whole && cell.width() < 10 * width && colourLimitFor(values) == 1;
    const int size =
        static_cast<int>(std::min({cell.width() / (tight ? 2.4 : width), cell.height() - 2,
                                   std::max(15.0, cell.height() / 5)}));
    if (size < 8 && norm(values.values) < 1e-9 && area.width() > 30 && area.height() > 20)
        canvas.text(area, Qt::AlignCenter, "all 0", {canvas.theme().ink, 12});
    for (std::size_t k = 0; size >= 8 && k < values.values.size(); ++k) {
        const std::size_t row = k / values.columns;
        const QPointF corner(static_cast<double>(k % values.columns) * cell.width(),
                             static_cast<double>(row) * cell.height());
        const double value = values.values[k];
        QString number = whole ? prettyNumber(std::round(value) + 0.0) : cellNumber(value);
        if (tight)
            number.replace("0.", ".").replace(".00", std::abs(value) < 0.5 ? "0" : "");
        if (canvas.widthOf(number, {.size = size}) <= cell.width())
            canvas.text({area.topLeft() + corner, cell}, Qt::AlignCenter, number,
                        {qGray(colour(value).rgb()) < 130 ? Qt::white : Qt::black, size});
    }
}

} // namespace

void drawCells(Canvas& canvas, const QRectF& area, const Matrix& values, const ColourScale& colour)
{
    const auto rows = static_cast<int>(values.rows);
    const auto columns = static_cast<int>(values.columns);
    if (canvas.renderTarget().screen) {
        QImage image(columns, rows, QImage::Format_RGB32);
        for (int row = 0; row < rows; ++row)
            for (int column = 0; column < columns; ++column)
                image.setPixel(column, row, colour(values(row, column)).rgb());
        canvas.painter().drawImage(area, image);
        return;
    }
    // Each cell extends under the next, or PDF and SVG viewers would show hairlines between them.
    const QSizeF cell(area.width() / columns, area.height() / rows);
    for (int row = 0; row < rows; ++row)
        for (int column = 0; column < columns; ++column)
            canvas.box(QRectF(area.topLeft() + QPointF(column * cell.width(), row * cell.height()),
                              cell * 1.5) &
                           area,
                       colour(values(row, column)));
}

void drawSignedCells(Canvas& canvas, const QRectF& area, const Matrix& values, double limit,
                     const CellNamer& name)
{
    const Theme& theme = canvas.theme();
    const auto colour = [&](double value) { return theme.diverging(value / limit); };
    drawCells(canvas, area, values, colour);
    canvas.box(area, Qt::transparent, QPen(theme.rule, 1));

    const QSizeF cell(area.width() / static_cast<double>(values.columns),
                      area.height() / static_cast<double>(values.rows));
    writeNumbers(canvas, area, cell, values, colour);
    if (!canvas.renderTarget().screen)
        return;
    canvas.parts().tips.push_back(
        {area, [area, cell, values, name](const QPointF& point) {
             const auto row =
                 std::min(static_cast<std::size_t>((point.y() - area.top()) / cell.height()),
                          values.rows - 1);
             const auto column =
                 std::min(static_cast<std::size_t>((point.x() - area.left()) / cell.width()),
                          values.columns - 1);
             return name(row, column) + ": " + prettyNumber(values(row, column), 4);
         }});
}

void drawColourBar(Canvas& canvas, const QRectF& box, const Axis& axis, const ColourScale& colour)
{
    QRectF labels = box;
    const QRectF bar = takeLeft(labels, 9);
    takeRight(labels, axis.title.isEmpty() ? 0 : 13);
    double widest = 0;
    Matrix fractions(48, 1);
    for (std::size_t row = 0; row < fractions.rows; ++row)
        fractions(row, 0) = 1 - static_cast<double>(row) / static_cast<double>(fractions.rows - 1);
    drawCells(canvas, bar, fractions, colour);
    for (const Tick& tick : axis.ticks(std::min(box.height() / 30, 6.0))) {
        const double at = std::clamp(box.bottom() - axis.fractionOf(tick.value) * box.height(),
                                     box.top() + 4, std::max(box.top(), box.bottom() - 8) + 4);
        widest = std::max(widest, canvas.widthOf(tick.label, {.size = 11}));
        if (!tick.label.isEmpty())
            canvas.text({labels.left() + 4, at - 8, labels.width() - 4, 16}, Qt::AlignLeft,
                        tick.label, {canvas.theme().muted, 11});
    }
    if (!axis.title.isEmpty())
        canvas.textUpward(
            {std::min(labels.left() + widest + 5, labels.right()), box.top(), 13, box.height()},
            axis.title, {.size = 11});
}

void drawSignedColourBar(Canvas& canvas, const QRectF& box, double limit)
{
    drawColourBar(canvas, box, {"entry", {-limit, limit}},
                  [&](double fraction) { return canvas.theme().diverging(2 * fraction - 1); });
}

double colourLimitFor(const Matrix& values)
{
    Extent sizes;
    sizes.addAll({0, 1});
    for (const double value : values.values)
        sizes.add(std::abs(value));
    return roundStep(sizes.range().high * (1 - 1e-9));
}

} // namespace perturblab::ui
