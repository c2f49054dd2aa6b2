#pragma once

#include "core/engine/snapshot.h"

namespace perturblab {

inline constexpr std::size_t mostCheckpoints = 2001;
inline constexpr std::size_t largestCloud = 1000;

struct SimulationOptions {
    int threads = 0;
    std::stop_token stop;
    bool gaps = false;               ///< Also take statistics of the loss.
    std::optional<Plane> cloudPlane; ///< Also record the first replications' places in this plane.

    /// Called on the simulating thread, but not for the last snapshot.
    std::function<void(SnapshotPointer)> observer;
    double secondsBetweenSnapshots = 0.025;
};

/// Runs every method, with time as the outer loop. Throws Cancelled.
SnapshotPointer simulate(const PlanPointer& plan, const SimulationOptions& options = {});

/// Every iteration of a short run. For a long one, steps that grow by 3 % up to an even spacing.
std::vector<std::int64_t> checkpointsFor(std::int64_t iterations);

} // namespace perturblab
