#pragma once

#include "core/engine/plan.h"

namespace perturblab {

/// The first condition on the directions that the method needs and that does not hold.
std::optional<ConditionCheck> brokenCondition(const PlannedMethod& method);

/// The warnings about a method that are known before it runs.
std::vector<Warning> warningsFor(const PlannedMethod& method);

} // namespace perturblab
