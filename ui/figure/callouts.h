#pragma once

#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// Labels for points. Each goes on the side of its point where it covers the least.
class Callouts {
public:
    void add(const QPointF& point, const QString& text, const TextStyle& style);
    /// Marks a line segment that labels should not cover.
    void keepClear(const QPointF& from, const QPointF& to);
    /// The best place for a label of this size, at a distance `gap` from the point.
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
