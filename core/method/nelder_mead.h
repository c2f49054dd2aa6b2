#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

/// The simplex of Nelder and Mead (1965), with the factors that Gao and Han (2012) adapted to the
/// dimension. Each step is one measurement. It recommends the vertex that measured lowest.
AlgorithmKind nelderMead();

} // namespace perturblab
