#pragma once

#include "core/engine/run_record.h"

#include <cstdint>

namespace perturblab {

/// The value at x of a quadratic fitted to the later half of the measurements. Their plain mean
/// would be too high, since the loss rises from x toward the probes. NaN values are left out, and
/// measurements that share a seed are treated as correlated.
LossEstimate estimateLoss(const Matrix& points, VectorView values,
                          std::span<const std::int64_t> seeds, VectorView x);

} // namespace perturblab
