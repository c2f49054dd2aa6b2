#pragma once

#include "core/method/direction_rule.h"

namespace perturblab {

/// Polyak's heavy ball (1964), as a weighted mean of the estimates so that `a` keeps its meaning.
DirectionKind momentum();

/// Kingma and Ba (2015), without their ε, which would give the loss a unit.
DirectionKind adam();

} // namespace perturblab
