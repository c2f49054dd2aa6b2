#pragma once

// Statistics over replications. A diverged one is +∞ and is never dropped; NaN is "not defined".

#include "core/base/numbers.h"

namespace perturblab {

/// The summary statistics of a sample.
struct Statistics {
    double mean = undefined;
    double sd = undefined;
    double q10 = undefined;
    double median = undefined;
    double q90 = undefined;
    double skewness = 0;
};

/// Reorders the values.
Statistics statisticsOf(std::span<double> values);

/// Interpolates between order statistics, as R and NumPy do by default. Reorders the values.
double quantile(std::span<double> values, double probability);

struct Interval {
    double low = undefined;
    double high = undefined;
};

/// Intervals for the mean of `count` values: Student's, corrected for skew by the
/// transformation of Hall (1992).
class MeanIntervals {
public:
    /// `floor` is the least that the quantity can be. `risk` is the chance of missing the mean.
    explicit MeanIntervals(std::size_t count, double floor = -infinity, double risk = 0.05);

    Interval operator()(const Statistics& spread) const;

private:
    double count_;
    double floor_;
    double halfWidth_; ///< Student's quantile over √count.
};

/// The sign test's interval for the median of values in ascending order. It is at least 95 %, and
/// is not defined for fewer than six.
Interval medianInterval(VectorView ascending);

/// How the errors of two methods compare in a typical pair of runs.
struct PairedChange {
    /// The median of second/first. If some error is negative, as a loss may be, it is that of
    /// second − first.
    double median = undefined;
    Interval interval; ///< At least 95 %. Not defined for fewer than six pairs.
    bool isRatio = true;
    bool anyDiffer = false;

    bool secondIsLower() const { return interval.high < (isRatio ? 1 : 0); }
    bool secondIsHigher() const { return interval.low > (isRatio ? 1 : 0); }
};

/// The interval is the sign test's, between two order statistics. It assumes nothing of the
/// distribution, so a few huge or infinite errors do not spoil it.
PairedChange pairedChange(VectorView first, VectorView second);

/// The least k with P(X ≤ k) > probability, where X is binomial(count, ½). For probability < ½.
std::size_t fairCoinQuantile(double probability, std::size_t count);

double normalQuantile(double probability);
double studentQuantile(double probability, double degrees);

} // namespace perturblab
