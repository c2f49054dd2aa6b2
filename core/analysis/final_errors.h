#pragma once

// Summaries of every replication's final error.

#include "core/engine/snapshot.h"

namespace perturblab {

/// One method's final errors, for a strip plot.
struct ErrorStrip {
    Vector first; ///< The first 400 errors. More could not be told apart in a plot.
    /// The least and greatest of all errors, except those that an axis cannot show: infinite ones,
    /// and an NMSE or a gap of 0. Not defined if that leaves none.
    Range extremes{undefined, undefined};
    Statistics spread;
};

/// One for each method.
std::vector<ErrorStrip> errorStrips(const Snapshot& finished);

struct Comparison {
    std::size_t first = 0;
    std::size_t second = 0;
    PairedChange change;
    std::size_t firstDiverged = 0;
    std::size_t secondDiverged = 0;
    bool neitherArrives = false; ///< Under both methods, a typical run keeps half of its error.
    bool someEndFarther = false; ///< Under either method, the mean NMSE is above 1.
};

/// The `first` of the result is the worse method, if either is worse beyond chance.
Comparison compareMethods(const Snapshot& finished, std::size_t first, std::size_t second);

} // namespace perturblab
