#include "ui/figure/callouts.h"

namespace perturblab::ui {

void Callouts::add(const QPointF& point, const QString& text, const TextStyle& style)
{
    callouts_.push_back({point, text, style});
}

void Callouts::keepClear(const QPointF& from, const QPointF& to)
{
    const int parts = 1 + static_cast<int>(std::min(QLineF(from, to).length() / 6, 200.0));
    for (int k = 0; k <= parts; ++k)
        taken_.emplace_back(from + (to - from) * k / parts - QPointF(4, 4), QSizeF(8, 8));
}

QRectF Callouts::placeFor(const QPointF& point, const QSizeF& size, const QRectF& bounds,
                          double gap) const
{
    const auto areaOf = [](const QRectF& rect) { return rect.width() * rect.height(); };
    const auto cost = [&](const QRectF& place) {
        double covered = 2 * (areaOf(place) - areaOf(place & bounds));
        for (const QRectF& other : taken_)
            covered += areaOf(place & other);
        return std::round(covered);
    };
    std::vector<QRectF> places;
    for (const QPointF side :
         {QPointF(0, -1), {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
        const double apart = gap / side.manhattanLength();
        places.emplace_back(QPointF(), size)
            .moveCenter(point + QPointF(side.x() * (size.width() / 2 + apart),
                                        side.y() * (size.height() / 2 + apart)));
    }
    return *std::ranges::min_element(places, {}, cost);
}

void Callouts::draw(Canvas& canvas, const QRectF& bounds)
{
    for (const Callout& callout : callouts_) {
        taken_.push_back(placeFor(
            callout.point, {canvas.widthOf(callout.text, callout.style) + 6, 16}, bounds, 6));
        canvas.label(taken_.back().center(), bounds, callout.text, callout.style);
    }
}

} // namespace perturblab::ui
