#include "ui/figure/legend.h"

#include "core/method/options.h"
#include "ui/base/strings.h"
#include "ui/figure/geometry.h"
#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

constexpr double sampleWidth = 32;

} // namespace

QPen penOf(const Theme& theme, const std::vector<Method>& methods, std::size_t method)
{
    QPen pen = theme.pen(styleOf(methods, method));
    if (const QColor own(toQt(methods[method].colour)); own.isValid())
        pen.setColor(own);
    return pen;
}

LegendItem legendItemFor(const Theme& theme, const std::vector<Method>& methods, std::size_t method)
{
    return {toQt(methods[method].name), penOf(theme, methods, method), method,
            methods[method].hidden};
}

std::vector<LegendItem> methodLegendItems(const Canvas& canvas, const Experiment& resolved,
                                          std::size_t count)
{
    std::vector<LegendItem> items;
    for (std::size_t i = 0; i < count && canvas.renderTarget().alone; ++i)
        items.push_back(legendItemFor(canvas.theme(), resolved.methods, i));
    return items;
}

std::vector<std::size_t> visibleMethods(const std::vector<Method>& methods)
{
    std::vector<std::size_t> visible;
    for (std::size_t i = 0; i < methods.size(); ++i)
        if (!methods[i].hidden)
            visible.push_back(i);
    return visible;
}

Legend::Legend(Canvas& canvas, std::vector<LegendItem> items, QRectF& box, Place place)
    : canvas_(canvas), items_(std::move(items))
{
    if (!canvas.renderTarget().screen)
        std::erase_if(items_, [](const LegendItem& item) { return item.hidden; });
    const LegendPlace asked = canvas.renderTarget().style.legend;
    if (items_.empty() || asked == LegendPlace::None)
        return;
    QSizeF size(0, static_cast<double>(items_.size()) * lineHeight + 6);
    for (const LegendItem& item : items_)
        size.setWidth(std::max(size.width(), widthOf(item) + 10));
    // A reader cannot pan a printed plot, so there a legend that would hide much goes above it.
    const bool hidesLittle = canvas.renderTarget().screen ||
                             size.width() * size.height() < 0.07 * box.width() * box.height();
    const bool isSmall = hidesLittle && items_.size() <= 5 && box.width() > 260 &&
                         size.width() < 0.55 * box.width() && size.height() < 0.36 * box.height();
    if (place == Place::WhereItFits &&
        (asked == LegendPlace::Automatic ? isSmall : asked != LegendPlace::Above))
        inside_ = size;
    else
        drawAbove(box);
}

QRectF Legend::drawInside(const QRectF& area, const QPolygonF& avoid) const
{
    if (inside_.isEmpty())
        return {};
    const double left = area.left() + 5;
    const double right = area.right() - 5 - inside_.width();
    const double top = area.top() + 5;
    const double bottom = area.bottom() - 5 - inside_.height();
    const double middle = (top + bottom) / 2;
    const std::array<QPointF, 6> corners{{{right, top},
                                          {left, bottom},
                                          {right, bottom},
                                          {left, top},
                                          {right, middle},
                                          {(left + right) / 2, middle}}};
    const auto covered = [&](const QPointF& corner) {
        return std::ranges::count_if(avoid, [&](const QPointF& point) {
            return isInside(point, QRectF(corner, inside_).adjusted(-6, -6, 6, 6));
        });
    };
    const std::map<LegendPlace, QPointF> fixed{{LegendPlace::TopRight, corners[0]},
                                               {LegendPlace::BottomLeft, corners[1]},
                                               {LegendPlace::BottomRight, corners[2]},
                                               {LegendPlace::TopLeft, corners[3]}};
    const auto asked = fixed.find(canvas_.renderTarget().style.legend);
    const QRectF taken(asked != fixed.end() ? asked->second
                                            : *std::ranges::min_element(corners, {}, covered),
                       inside_);
    if (!area.contains(taken))
        canvas_.reportNoRoom();
    QRectF place = taken;
    canvas_.painter().setPen(Qt::NoPen);
    canvas_.painter().setBrush(translucent(canvas_.theme().paper, 0.85));
    canvas_.painter().drawRoundedRect(place, 4, 4);
    place.adjust(5, 3, -4, -3);
    for (const LegendItem& item : items_)
        drawItem(item, takeTop(place, lineHeight));
    return taken;
}

void Legend::drawAbove(QRectF& box) const
{
    const double lowest = box.top() + (canvas_.renderTarget().screen ? 0.3 : 0.55) * box.height();
    QRectF row;
    for (const LegendItem& item : items_) {
        const double width = std::min(widthOf(item), box.width());
        if (width > row.width()) {
            row = takeTop(box, lineHeight);
            if (const auto rest = std::to_address(items_.end()) - &item;
                row.top() > lowest && rest > 1) {
                canvas_.text(row, Qt::AlignLeft, QString("and %1 more").arg(rest),
                             {canvas_.theme().muted, smallType.size});
                canvas_.reportNoRoom();
                return;
            }
        }
        drawItem(item, takeLeft(row, width));
        takeLeft(row, 12);
    }
}

void Legend::drawItem(const LegendItem& item, const QRectF& place) const
{
    const Theme& theme = canvas_.theme();
    QPen pen = item.pen;
    if (item.hidden)
        pen.setColor(theme.rule);
    const QPointF start(place.left(), place.center().y());
    canvas_.line(start, start + QPointF(sampleWidth - 6, 0), pen);
    canvas_.text(place.adjusted(sampleWidth, 0, 0, 0), Qt::AlignLeft, item.name,
                 {item.hidden ? mixed(theme.muted, theme.paper, 0.4) : theme.ink, smallType.size});
    if (item.method)
        canvas_.parts().legend.push_back({place, *item.method});
}

double Legend::widthOf(const LegendItem& item) const
{
    return sampleWidth + canvas_.widthOf(item.name, smallType);
}

} // namespace perturblab::ui
