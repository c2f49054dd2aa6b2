#pragma once

#include "core/engine/plan.h"

namespace perturblab {

/// Measurements along a line that is parallel to one axis, beside the true loss.
struct NoiseProfile {
    PlanPointer plan;
    std::size_t coordinate = 0;
    Vector x;
    Vector loss;
    std::vector<Vector> measured; ///< For each of a few replications, a value at every x.
};

/// The line goes through the start, or else x*, and covers both. With `sharedNoise`, all of one
/// replication's measurements meet the same random numbers.
NoiseProfile noiseProfileOf(const PlanPointer& plan, std::size_t coordinate, bool throughStart,
                            bool sharedNoise);

} // namespace perturblab
