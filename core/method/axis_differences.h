#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

// A difference along each axis in turn. Kiefer and Wolfowitz (1952); Blum (1954).

AlgorithmKind centralDifferences();
AlgorithmKind forwardDifferences();

} // namespace perturblab
