#pragma once

#include "core/method/estimator.h"

namespace perturblab {

/// Decides how the steps shrink. The step size is aₙ = a / divisor.
class StepRule {
public:
    virtual ~StepRule() = default;

    /// Each replication's divisor for step n, which has this estimate.
    virtual const Packs& divisors(double n, const ScaledBlock& estimate) = 0;
};

struct StepKind {
    Entry entry;
    double vectorsKept;
    Polymorphic<StepRule> (*make)(const MethodConfig& config, const Cohort& cohort);
};

const std::vector<StepKind>& stepCatalogue();
const StepKind& stepRuleOf(const Method& method);

} // namespace perturblab
