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

/// 95 % intervals for the mean of `count` values: Student's, corrected for skew by the
/// transformation of Hall (1992).
class MeanIntervals {
public:
    /// `floor` is the least that the quantity can be.
    explicit MeanIntervals(std::size_t count, double floor = -infinity);

    Interval operator()(const Statistics& spread) const;

private:
    double count_;
    double floor_;
    double halfWidth_; ///< Student's quantile over √count.
};

struct Difference {
    double mean = undefined;
    Interval interval;
    std::size_t firstLower = 0; ///< Pairs in which the first value is the smaller.
    std::size_t secondLower = 0;
};

/// The mean of first[k] − second[k], with an interval that covers both Hall's and Student's. It is
/// not defined if a value is infinite.
Difference pairedDifference(VectorView first, VectorView second);

double normalQuantile(double probability);
double studentQuantile(double probability, double degrees);

} // namespace perturblab
