#pragma once

#include "core/engine/run_record.h"

#include <cstdint>

namespace perturblab {

/// The value at x of a quadratic fitted to the later half of the measurements, which lie around
/// it. Their plain mean would be too high by the curvature across the probes. NaN values are left
/// out, and measurements with one seed are not taken to be independent.
LossEstimate estimateLoss(const Matrix& points, VectorView values,
                          std::span<const std::int64_t> seeds, VectorView x);

} // namespace perturblab
