#include "ui/figure/callouts.h"

namespace perturblab::ui {

void Callouts::add(const QPointF& point, const QString& text, const TextStyle& style)
{
    callouts_.push_back({point, text, style});
}

void Callouts::keepClear(const QPointF& from, const QPointF& to)
{
    constexpr int parts = 12;
    for (int k = 0; k <= parts; ++k)
        taken_.emplace_back(from + (to - from) * k / parts - QPointF(4, 4), QSizeF(8, 8));
}

void Callouts::draw(Canvas& canvas, const QRectF& bounds)
{
    const auto areaOf = [](const QRectF& rect) { return rect.width() * rect.height(); };
    const auto cost = [&](const QRectF& place) {
        double covered = 2 * (areaOf(place) - areaOf(place & bounds));
        for (const QRectF& other : taken_)
            covered += areaOf(place & other);
        return std::round(covered);
    };
    for (const Callout& callout : callouts_) {
        const QSizeF size(canvas.widthOf(callout.text, callout.style) + 6, 16);
        std::vector<QRectF> places;
        for (const QPointF side :
             {QPointF(0, -1), {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}) {
            const double gap = side.manhattanLength() > 1 ? 3 : 6;
            places.emplace_back(QPointF(), size)
                .moveCenter(callout.point + QPointF(side.x() * (size.width() / 2 + gap),
                                                    side.y() * (size.height() / 2 + gap)));
        }
        taken_.push_back(*std::ranges::min_element(places, {}, cost));
        canvas.label(taken_.back().center(), bounds, callout.text, callout.style);
    }
}

} // namespace perturblab::ui
