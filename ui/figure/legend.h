#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct LegendItem {
    QString name;
    QPen pen;
    std::optional<std::size_t> method = {}; ///< A click then hides or shows it.
    bool hidden = false;
};

/// The method's dashes, in its own colour if it has one.
QPen penOf(const Theme& theme, const Experiment& experiment, std::size_t method);

LegendItem legendItemFor(const Theme& theme, const Experiment& resolved, std::size_t method);

/// Inside the plot where it is small beside it, and otherwise in rows above.
class Legend {
public:
    enum class Place : std::uint8_t { WhereItFits, Above };

    /// If the legend goes above the plot it is drawn now, and the box shrinks.
    Legend(Canvas& canvas, std::vector<LegendItem> items, QRectF& box,
           Place place = Place::WhereItFits);

    /// In the corner where it covers the fewest of these points. Returns the room that it took.
    QRectF drawInside(const QRectF& area, const QPolygonF& avoid) const;

private:
    void drawAbove(QRectF& box) const;
    void drawItem(const LegendItem& item, const QRectF& place) const;
    double widthOf(const LegendItem& item) const;

    Canvas& canvas_;
    std::vector<LegendItem> items_;
    QSizeF inside_; ///< Empty if it is not drawn inside.
};

} // namespace perturblab::ui
