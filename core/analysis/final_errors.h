#pragma once

// What is learnt by going through every replication's final NMSE, or loss where there is no x*.

#include "core/engine/snapshot.h"

namespace perturblab {

struct ErrorStrip {
    Vector first; ///< Of the first 400 replications: as many as can be told apart.
    /// The least and the greatest of them all, leaving out those that an axis cannot hold: what is
    /// infinite, and an NMSE of 0. Not defined if that leaves none.
    Range extremes{undefined, undefined};
    Spread spread;
};

/// One for each method.
std::vector<ErrorStrip> errorStrips(const Snapshot& finished);

struct Comparison {
    std::size_t first = 0;
    std::size_t second = 0;
    Difference difference;
    bool wentWrong = false; ///< For either method, so that the mean difference says little.
};

Comparison compareMethods(const Snapshot& finished, std::size_t first, std::size_t second);

} // namespace perturblab
