#pragma once

#include "core/method/algorithm.h"

namespace perturblab {

/// The evolution strategy of Hansen and Ostermeier (2001), with the weights, negative ones
/// included, and the constants of Hansen's tutorial (2016). A Cholesky factor takes the place of
/// C's symmetric root, as in Krause, Arbonès and Igel (2016). It recommends its mean.
AlgorithmKind cmaEs();

} // namespace perturblab
