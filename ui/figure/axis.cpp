#include "ui/figure/axis.h"

#include "ui/base/strings.h"

namespace perturblab::ui {
namespace {

std::vector<Tick> evenTicks(const Range& range, double most, bool whole)
{
    const double step = std::max(roundStep((range.high - range.low) / most), whole ? 1.0 : 0.0);
    const double largest = std::max(std::abs(range.low), std::abs(range.high));
    std::vector<Tick> ticks;
    if (!(step > 1e-15 * largest) || !std::isfinite(step))
        return ticks;
    const int digits = 2 + static_cast<int>(std::log10(std::max(largest / step, 1.0)));
    const double first = std::ceil(range.low / step - 1e-9);
    for (int k = 0; (first + k) * step <= range.high + 1e-9 * step; ++k) {
        const double value = (first + k) * step;
        const bool isCount = whole && largest < 1e6;
        ticks.push_back(
            {value, isCount ? prettyCount(std::llround(value)) : prettyNumber(value, digits)});
    }
    return ticks;
}

std::vector<Tick> decadeTicks(const Range& range, double most)
{
    const double low = std::log10(range.low);
    const double high = std::log10(range.high);
    const auto stride = static_cast<int>(std::max(1.0, roundStep((high - low) / most)));
    // With few decades there is room to label 2 and 5 times each power of ten too.
    const bool few = high - low < std::min(2.7, most / 3);
    std::vector<Tick> ticks;
    for (auto power = static_cast<int>(std::floor(low)); power <= high + 1e-9; ++power) {
        for (int digit = 1; digit <= (stride == 1 ? 9 : 1) && power % stride == 0; ++digit) {
            const double value = digit * std::pow(10.0, power);
            if (value < range.low * (1 - 1e-9) || value > range.high * (1 + 1e-9))
                continue;
            if (few && (digit == 1 || digit == 2 || digit == 5))
                ticks.push_back({value, prettyNumber(value)});
            else
                ticks.push_back({value, digit == 1 ? "10" + superscript(power) : QString()});
        }
    }
    return ticks;
}

std::vector<Tick> withFewerLabels(std::vector<Tick> ticks, double most)
{
    const auto stride =
        static_cast<std::size_t>(std::ceil(static_cast<double>(ticks.size()) / most));
    for (std::size_t k = 0; k < ticks.size(); ++k)
        if (k % stride != 0)
            ticks[k].label.clear();
    return ticks;
}

} // namespace

double roundStep(double rough)
{
    const double decade = std::pow(10.0, std::floor(std::log10(rough)));
    const double ratio = rough / decade;
    return decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

double Axis::fractionOf(double value) const
{
    if (!logarithmic)
        return (value - range.low) / (range.high - range.low);
    const double low = std::log(range.low);
    return value <= 0 ? -infinity : (std::log(value) - low) / (std::log(range.high) - low);
}

double Axis::valueAt(double fraction) const
{
    return logarithmic ? std::exp(std::lerp(std::log(range.low), std::log(range.high), fraction))
                       : std::lerp(range.low, range.high, fraction);
}

std::vector<Tick> Axis::ticks(double most) const
{
    if (!ownTicks.empty())
        return withFewerLabels(ownTicks, std::max(most, 1.0));
    most = std::max(most, 2.5);
    // Over a narrow range there are too few powers of ten, so even ticks are used instead.
    const bool byDecades = logarithmic && range.high > 6 * range.low;
    const auto hasLabel = [](const Tick& tick) { return !tick.label.isEmpty(); };
    // One label gives no scale, so the ticks get closer until there are two.
    std::vector<Tick> ticks;
    for (int tries = 0; tries < 8 && std::ranges::count_if(ticks, hasLabel) < 2;
         ++tries, most *= 1.6)
        ticks = byDecades ? decadeTicks(range, most) : evenTicks(range, most, whole);
    return ticks;
}

void Extent::add(double value)
{
    if (std::abs(value) < 1e300 && (!logarithmic_ || value > 1e-300)) {
        low_ = std::min(low_, value);
        high_ = std::max(high_, value);
    }
}

void Extent::addAll(const Vector& values)
{
    for (const double value : values)
        add(value);
}

Range Extent::range(double margin) const
{
    if (low_ > high_)
        return {logarithmic_ ? 0.1 : 0, 1};
    if (high_ - low_ <= 1e-12 * std::abs(high_) + (logarithmic_ ? 0 : 1e-300)) {
        const double reach = std::max(std::abs(high_) / 2, 0.5);
        return logarithmic_ ? Range{low_ / 3, high_ * 3} : Range{low_ - reach, high_ + reach};
    }
    const Axis tight{.range = {low_, high_}, .logarithmic = logarithmic_};
    if (margin == 0)
        return tight.range;
    return {std::max(tight.valueAt(-margin), logarithmic_ ? 1e-305 : -1e305),
            std::min(tight.valueAt(1 + margin), 1e305)};
}

Range rangeOf(const Vector& values, double margin, bool logarithmic)
{
    Extent extent(logarithmic);
    extent.addAll(values);
    return extent.range(margin);
}

QPointF Plot::map(const PlanePoint& point) const
{
    // A distant point is moved in along its ray, so that a line to it keeps its direction.
    constexpr double far = 1e9;
    const double across = std::clamp(x.fractionOf(point[0]), -1e300, 1e300);
    const double up = std::clamp(y.fractionOf(point[1]), -1e300, 1e300);
    const double shrink = far / std::max({far, std::abs(across), std::abs(up)});
    return {area.left() + across * shrink * area.width(),
            area.bottom() - up * shrink * area.height()};
}

QPolygonF Plot::map(const std::vector<PlanePoint>& points, std::size_t most) const
{
    QPolygonF mapped;
    for (std::size_t k = 0; k < points.size(); k += (points.size() + most - 1) / most)
        mapped << map(points[k]);
    return mapped;
}

PlanePoint Plot::unmap(const QPointF& point) const
{
    return {x.valueAt((point.x() - area.left()) / area.width()),
            y.valueAt((area.bottom() - point.y()) / area.height())};
}

} // namespace perturblab::ui
