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

} // namespace

void drawCells(Canvas& canvas, const QRectF& area, const Matrix& values, const ColourScale& colour)
{
    const auto rows = static_cast<int>(values.rows);
    const auto columns = static_cast<int>(values.columns);
    if (canvas.medium().screen) {
        QImage image(columns, rows, QImage::Format_RGB32);
        for (int row = 0; row < rows; ++row)
            for (int column = 0; column < columns; ++column)
                image.setPixel(column, row, colour(values(row, column)).rgb());
        canvas.painter().drawImage(area, image);
        return;
    }
    // Each cell runs on under the next, or viewers would show hairlines between them.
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
    const int size = static_cast<int>(std::min({cell.width() / 3.2, cell.height() - 2, 15.0}));
    for (std::size_t k = 0; size >= 8 && k < values.values.size(); ++k) {
        const std::size_t row = k / values.columns;
        const QPointF corner(static_cast<double>(k % values.columns) * cell.width(),
                             static_cast<double>(row) * cell.height());
        const double value = values.values[k];
        canvas.text({area.topLeft() + corner, cell}, Qt::AlignCenter, cellNumber(value),
                    {qGray(colour(value).rgb()) < 130 ? Qt::white : Qt::black, size});
    }
    if (!canvas.medium().screen)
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
    Matrix fractions(48, 1);
    for (std::size_t row = 0; row < fractions.rows; ++row)
        fractions(row, 0) = 1 - static_cast<double>(row) / static_cast<double>(fractions.rows - 1);
    drawCells(canvas, bar, fractions, colour);
    for (const Tick& tick : axis.ticks(std::min(box.height() / 30, 6.0))) {
        const double at = std::clamp(box.bottom() - axis.fractionOf(tick.value) * box.height(),
                                     box.top() + 4, std::max(box.top(), box.bottom() - 8) + 4);
        if (!tick.label.isEmpty())
            canvas.text({labels.left() + 4, at - 8, labels.width() - 4, 16}, Qt::AlignLeft,
                        tick.label, {canvas.theme().muted, 11});
    }
}

void drawSignedColourBar(Canvas& canvas, const QRectF& box, double limit)
{
    drawColourBar(canvas, box, {.range = {-limit, limit}},
                  [&](double fraction) { return canvas.theme().diverging(2 * fraction - 1); });
}

double colourLimitFor(const Matrix& values)
{
    Extent sizes;
    sizes.add(0);
    sizes.add(1);
    for (const double value : values.values)
        sizes.add(std::abs(value));
    return roundStep(sizes.range().high * (1 - 1e-9));
}

} // namespace perturblab::ui
