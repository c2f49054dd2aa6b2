#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct LegendItem {
    QString name;
    QPen pen;
    std::optional<std::size_t> method = {}; ///< The method that a click hides or shows.
    bool hidden = false;
};

/// The pen of a method's style, with the user's colour if the method has one.
QPen penOf(const Theme& theme, const std::vector<Method>& methods, std::size_t method);

LegendItem legendItemFor(const Theme& theme, const std::vector<Method>& methods,
                         std::size_t method);
/// Items for the first `count` methods, or none if a neighbouring view has their legend.
std::vector<LegendItem> methodLegendItems(const Canvas& canvas, const Experiment& resolved,
                                          std::size_t count);

/// The indices of the methods that the user has not hidden.
std::vector<std::size_t> visibleMethods(const std::vector<Method>& methods);

/// A legend goes inside its plot if it is small enough, and otherwise in rows above the plot.
class Legend {
public:
    enum class Place : std::uint8_t { WhereItFits, Above };

    /// If the legend goes above the plot it is drawn now, and the box shrinks.
    Legend(Canvas& canvas, std::vector<LegendItem> items, QRectF& box,
           Place place = Place::WhereItFits);

    /// Draws the legend where it covers the fewest points of `avoid`, and returns its rectangle.
    /// It does nothing if the legend went above the plot.
    QRectF drawInside(const QRectF& area, const QPolygonF& avoid) const;

private:
    void drawAbove(QRectF& box) const;
    void drawItem(const LegendItem& item, const QRectF& place) const;
    double widthOf(const LegendItem& item) const;

    Canvas& canvas_;
    std::vector<LegendItem> items_;
    QSizeF inside_; ///< The legend's size inside the plot. Empty if it is not drawn there.
};

} // namespace perturblab::ui
