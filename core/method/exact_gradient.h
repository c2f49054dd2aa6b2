#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

/// The recursion with a measured gradient, as a baseline for the methods that estimate it.
AlgorithmKind robbinsMonro();

} // namespace perturblab
