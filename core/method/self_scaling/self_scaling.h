#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

/// RDKW without gains, this project's own method. It probes along a cycle of orthogonal
/// directions, and each pair of probes measures a curvature as well as a slope. After each cycle
/// it takes Newton's step, and rescales its basis so that the loss bends equally along every
/// direction. See docs/self-scaling.md.
AlgorithmKind selfScaling();

} // namespace perturblab
