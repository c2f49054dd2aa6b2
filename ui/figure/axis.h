#pragma once

#include "core/base/catalogue.h"
#include "core/engine/plane.h"

#include <QPolygonF>
#include <QRectF>
#include <QString>

namespace perturblab::ui {

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
double roundStep(double rough);

struct Tick {
    double value = 0;
    QString label; ///< Empty for a minor tick.
};

struct Axis {
    QString title;
    Range range{0, 1};
    bool logarithmic = false;
    bool whole = false; ///< Ticks fall on whole numbers only.

    /// 0 at the low end and 1 at the high. On a logarithmic axis 0 is at −∞.
    double fractionOf(double value) const;
    double valueAt(double fraction) const;
    /// At most about this many labelled ones.
    std::vector<Tick> ticks(double most) const;
};

/// Gathers the range of some numbers, leaving out those that an axis cannot show.
class Extent {
public:
    explicit Extent(bool logarithmic = false) : logarithmic_(logarithmic) {}
    void add(double value);
    /// Widened by this fraction at each end, and never empty.
    Range range(double margin = 0) const;

private:
    bool logarithmic_;
    double low_ = infinity;
    double high_ = -infinity;
};

/// Two axes at their place in a figure.
struct Plot {
    QRectF area;
    Axis x;
    Axis y;

    /// Always finite, unless a coordinate is NaN.
    QPointF map(const PlanePoint& point) const;
    /// Of more than `most` points, an even selection.
    QPolygonF map(const std::vector<PlanePoint>& points, std::size_t most = 1'000'000) const;
    PlanePoint unmap(const QPointF& point) const;
};

} // namespace perturblab::ui
