#pragma once

#include "core/base/catalogue.h"
#include "core/engine/plane.h"

#include <QPolygonF>
#include <QRectF>
#include <QString>

namespace perturblab::ui {

/// The smallest number of the form 1, 2 or 5 times a power of ten that is at least `rough`.
double roundStep(double rough);

struct Tick {
    double value = 0;
    QString label; ///< Empty for a minor tick.
};

struct Axis {
    QString title;
    Range range{0, 1};
    bool logarithmic = false;
    bool whole = false;              ///< Ticks fall on whole numbers only.
    std::vector<Tick> ownTicks = {}; ///< If given, they replace the round numbers.

    /// A value's position, from 0 at the low end to 1 at the high. On a logarithmic axis, values
    /// of 0 or less are at −∞.
    double fractionOf(double value) const;
    double valueAt(double fraction) const;
    /// The ticks, of which up to about `most` have labels.
    std::vector<Tick> ticks(double most) const;
};

/// Gathers the range of some numbers, leaving out those that an axis cannot show.
class Extent {
public:
    explicit Extent(bool logarithmic = false) : logarithmic_(logarithmic) {}
    void add(double value);
    void addAll(const Vector& values);
    /// The range, widened by `margin` times its length at each end. It is never empty.
    Range range(double margin = 0) const;

private:
    bool logarithmic_;
    double low_ = infinity;
    double high_ = -infinity;
};

/// The range of the Extent of these values.
Range rangeOf(const Vector& values, double margin = 0, bool logarithmic = false);

/// Two axes and the rectangle that they span. It maps between data and figure coordinates.
struct Plot {
    QRectF area;
    Axis x;
    Axis y;

    /// The result is finite unless a coordinate is NaN.
    QPointF map(const PlanePoint& point) const;
    /// If there are more than `most` points, maps an evenly spaced selection.
    QPolygonF map(const std::vector<PlanePoint>& points, std::size_t most = 1'000'000) const;
    PlanePoint unmap(const QPointF& point) const;
};

} // namespace perturblab::ui
