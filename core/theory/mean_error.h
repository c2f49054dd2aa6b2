#pragma once

#include "core/theory/direction_error.h"

namespace perturblab {

/// ‖mean of d rᵀ − I‖ over the first n steps, at some n. A sum can pass through 0, so its root mean
/// square over the last sixteenth of the steps is taken, or for a cycle its peak within the last
/// period. The band holds the middle 80 % of the replications.
struct MeanErrors {
    Vector steps;
    Vector median;
    Vector low;
    Vector high;
    /// Where the mean of d rᵀ does not exist, the curves of the first few runs. They jump for ever,
    /// which their median hides.
    std::vector<Vector> singleRuns;
    std::size_t replications = 0;
    std::size_t blockSize = 0;
    bool cancels = false;
};

/// For a method that has directions. It takes up to 50 replications, and about a second at most.
MeanErrors meanErrors(const PlannedMethod& method, std::int64_t seed, std::size_t replications,
                      const std::stop_token& stop = {});

/// The mean d over a period. If the sequence is random, or its period exceeds `steps`, the mean is
/// over the first `steps` of one replication.
Vector meanMove(const DirectionScheme& scheme, const Cohort& replication, std::int64_t steps,
                const std::stop_token& stop = {});

} // namespace perturblab
