#pragma once

#include "core/method/estimator.h"

namespace perturblab {

/// The recursion of the papers, xₙ₊₁ = clip(xₙ − aₙĝₙ), made of this estimator and the method's
/// step rule and direction rule. The recipe must outlive it.
Owned<Stepper> makeRecursion(const Recipe& recipe, const Cohort& cohort,
                             Owned<Estimator> estimator);

template <typename EstimatorKind>
Owned<Stepper> recursionWith(const Recipe& recipe, const Cohort& cohort)
{
    return makeRecursion(recipe, cohort, EstimatorKind(recipe, cohort));
}

/// The vectors that one replication keeps for its iterate and its options.
double vectorsOfRecursion(const Recipe& recipe);

} // namespace perturblab
