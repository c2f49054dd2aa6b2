#pragma once

#include "core/method/direction_rule.h"

namespace perturblab {

// After Xu and Dai (2008): the candidate s = −ĝₙ + βsₙ₋₁ is taken if a criterion accepts it, and
// otherwise −ĝₙ. The two criteria are this project's own.

DirectionKind conjugateIfDescending();
DirectionKind conjugateIfNear();

/// A formula for β, the weight of the previous direction.
struct ConjugateKind {
    Entry entry;
    bool subtractsPrevious;
};

const std::vector<ConjugateKind>& conjugateCatalogue();

} // namespace perturblab
