#include "core/engine/statistics.h"

#include <algorithm>

namespace perturblab {
namespace {

/// Moves the values that pass the test to the front, without a branch to mispredict.
template <typename Test>
double* moveToFront(double* first, const double* last, Test test)
{
    for (double* next = first; next != last; ++next) {
        const double value = *next;
        *next = *first;
        *first = value;
        first += test(value) ? 1 : 0;
    }
    return first;
}

/// Like std::nth_element, whose mispredicted branches would take half the time of a short run.
void selectNth(double* first, double* nth, double* last)
{
    for (int round = 0; round < 64 && last - first > 3; ++round) {
        const double middle = first[(last - first) / 2];
        const double pivot =
            std::max(std::min(*first, middle), std::min(std::max(*first, middle), last[-1]));
        double* split = moveToFront(first, last, [pivot](double value) { return value < pivot; });
        if (split == first) {
            split = moveToFront(first, last, [pivot](double value) { return value <= pivot; });
            if (nth < split)
                return;
        }
        (nth < split ? last : first) = split;
    }
    std::nth_element(first, nth, last);
}

/// The quantile, given that the order statistics it needs lie in [from, to).
double quantileWithin(std::span<double> values, double probability, std::size_t from,
                      std::size_t to)
{
    const double position = probability * static_cast<double>(values.size() - 1);
    const auto below = static_cast<std::size_t>(position);
    const double fraction = position - static_cast<double>(below);
    double* const data = values.data();
    selectNth(data + from, data + below, data + to);
    const double low = data[below];
    if (fraction == 0)
        return low;
    double high = infinity;
    for (std::size_t k = below + 1; k < to; ++k)
        high = std::min(high, data[k]);
    return low == high || std::isinf(low) ? low : low + fraction * (high - low);
}

} // namespace

double quantile(std::span<double> values, double probability)
{
    return quantileWithin(values, probability, 0, values.size());
}

Statistics statisticsOf(std::span<double> values)
{
    const auto count = static_cast<double>(values.size());
    // Summing departures from the first value makes the mean of equal values exact.
    const double origin = values.empty() || std::isinf(values[0]) ? 0 : values[0];
    const double share = 1 / count;
    double departure = 0;
    double largest = 0;
    for (const double value : values) {
        departure += (value - origin) * share;
        largest = std::max(largest, std::abs(value));
    }
    if (values.empty() || std::isnan(departure))
        return {};

    Statistics spread{.mean = origin + departure};
    const double unit = 1 / std::max(largest, 1e-300); // Squares would overflow or vanish.
    double squares = 0;
    double cubes = 0;
    for (const double value : values) {
        const double deviation = (value - spread.mean) * unit;
        squares += deviation * deviation;
        cubes += deviation * deviation * deviation;
    }
    const double sd = std::sqrt(squares / (count - 1));
    spread.sd = sd / unit;
    if (count > 2 && sd > 0)
        spread.skewness = cubes / (sd * sd * sd) * count / ((count - 1) * (count - 2));

    // The median's partition leaves each outer quantile only its own half to search.
    const std::size_t size = values.size();
    const std::size_t middle = (size - 1) / 2;
    const bool halves = size >= 10;
    spread.median = quantile(values, 0.5);
    spread.q10 = quantileWithin(values, 0.1, 0, halves ? middle : size);
    spread.q90 = quantileWithin(values, 0.9, halves ? middle : 0, size);
    return spread;
}

MeanIntervals::MeanIntervals(std::size_t count, double floor, double risk)
    : count_(static_cast<double>(count)), floor_(floor),
      halfWidth_(count < 2 ? undefined
                           : studentQuantile(1 - risk / 2, count_ - 1) / std::sqrt(count_))
{
}

Interval MeanIntervals::operator()(const Statistics& spread) const
{
    // With u = (mean − μ)/sd, Hall's u + γu²/3 + γ²u³/27 + γ/6n has no skew of the first order.
    // This is its inverse, in a form that does not cancel as γ tends to 0.
    const double skewness = spread.skewness;
    const auto endAt = [&](double transformed) {
        const double v = transformed - skewness / (6 * count_);
        const double root = std::cbrt(1 + skewness * v);
        return spread.mean - spread.sd * 3 * v / (root * root + root + 1);
    };
    return {std::max(endAt(halfWidth_), floor_), endAt(-halfWidth_)};
}

Interval medianInterval(VectorView ascending)
{
    const std::size_t rank = fairCoinQuantile(0.025, ascending.size());
    return rank > 0 ? Interval{ascending[rank - 1], ascending[ascending.size() - rank]}
                    : Interval();
}

PairedChange pairedChange(VectorView first, VectorView second)
{
    const auto isNegative = [](double error) { return error < 0; };
    PairedChange change{.isRatio = std::ranges::none_of(first, isNegative) &&
                                   std::ranges::none_of(second, isNegative)};
    Vector changes(first.size(), change.isRatio ? 1 : 0);
    for (std::size_t k = 0; k < changes.size(); ++k) {
        if (first[k] == second[k]) // Also 0 against 0, and ∞ against ∞.
            continue;
        changes[k] = change.isRatio ? second[k] / first[k] : second[k] - first[k];
        change.anyDiffer = true;
    }
    std::ranges::sort(changes);
    const std::size_t count = changes.size();
    // A geometric mean of the middle two, so that swapping the methods gives the reciprocal.
    const double below = changes[(count - 1) / 2];
    const double above = changes[count / 2];
    change.median = change.isRatio ? std::sqrt(below) * std::sqrt(above) : (below + above) / 2;
    change.interval = medianInterval(changes);
    return change;
}

} // namespace perturblab
