#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

/// RDKW with no gains, this project's own. A pair of probes measures a curvature as well as a
/// slope. It probes along a cycle of orthogonal directions, in a basis learnt so that the loss
/// bends equally along all of them, and takes Newton's step after each cycle. docs/self-scaling.md
/// states it.
AlgorithmKind selfScaling();

} // namespace perturblab
