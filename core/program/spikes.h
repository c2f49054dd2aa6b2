#pragma once

#include "core/base/numbers.h"

namespace perturblab {

/// How far rare spikes may move a program's mean below and above its usual value, judged by the
/// spikes that a search has met. NaN values are left out.
Range reachOfSpikes(const Matrix& points, VectorView values);

} // namespace perturblab
