#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

/// RDKW in a basis that it learns from many cycles together, for loud, uneven or spiky noise.
AlgorithmKind robustRdkw();

} // namespace perturblab
