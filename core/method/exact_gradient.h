#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

/// The recursion with the gradient itself measured, as a yardstick for those that estimate it.
AlgorithmKind robbinsMonro();

} // namespace perturblab
