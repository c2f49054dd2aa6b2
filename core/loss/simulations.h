#pragma once

#include "core/loss/loss.h"

namespace perturblab {

/// The catalogue's items for the built-in simulations.
std::vector<LossKind> simulations();

} // namespace perturblab
