#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// Labels for points, each put on the side where it covers least.
class Callouts {
public:
    void add(const QPointF& point, const QString& text, const TextStyle& style);
    /// A line that labels should stay off.
    void keepClear(const QPointF& from, const QPointF& to);
    /// For a label of this size, this far from the point.
    QRectF placeFor(const QPointF& point, const QSizeF& size, const QRectF& bounds,
                    double gap) const;

    void draw(Canvas& canvas, const QRectF& bounds);

private:
    struct Callout {
        QPointF point;
        QString text;
        TextStyle style;
    };

    std::vector<Callout> callouts_;
    std::vector<QRectF> taken_;
};

} // namespace perturblab::ui
