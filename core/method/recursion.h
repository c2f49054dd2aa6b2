#pragma once

#include "core/method/estimator.h"

namespace perturblab {

/// The recursion of the papers, xₙ₊₁ = clip(xₙ − aₙĝₙ), made of this estimator and the method's
/// step rule and direction rule. `config` must outlive it.
Polymorphic<Stepper> makeRecursion(const MethodConfig& config, const Cohort& cohort,
                                   Polymorphic<Estimator> estimator);

template <typename EstimatorKind>
Polymorphic<Stepper> recursionWith(const MethodConfig& config, const Cohort& cohort)
{
    return makeRecursion(config, cohort, EstimatorKind(config, cohort));
}

/// The vectors that one replication keeps for its iterate and its options.
double vectorsOfRecursion(const MethodConfig& config);

} // namespace perturblab
