#pragma once

// Statistics over replications. A diverged one is +∞ and is never dropped; NaN is "not defined".

#include "core/base/numbers.h"

namespace perturblab {

struct Spread {
    double mean = undefined;
    double sd = undefined;
    double q10 = undefined;
    double median = undefined;
    double q90 = undefined;
};

/// Reorders the values.
Spread spreadOf(std::span<double> values);

/// Interpolates between order statistics, as R and NumPy do by default. Reorders the values.
double quantile(std::span<double> values, double probability);

struct Interval {
    double low = undefined;
    double high = undefined;
};

/// Student's 95 % interval for the mean of `count` values.
Interval meanInterval(const Spread& spread, std::size_t count);

struct Difference {
    double mean = undefined;
    Interval interval;
    std::size_t firstLower = 0; ///< Pairs in which the first value is the smaller.
    std::size_t secondLower = 0;
};

/// Of first[k] − second[k]. Not defined if a value is infinite.
Difference pairedDifference(VectorView first, VectorView second);

double normalQuantile(double probability);

/// For a probability of at least ½.
double studentQuantile(double probability, double degrees);

} // namespace perturblab
