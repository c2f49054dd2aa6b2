#pragma once

#include "core/engine/diagnosis.h"
#include "core/engine/plan.h"

namespace perturblab {

/// The first condition on the directions that the method needs and that does not hold.
std::optional<ConditionCheck> brokenCondition(const PlannedMethod& method);

/// Those of warningsFor() that a diagnosis of this trouble makes redundant.
std::vector<std::string> warningsCoveredBy(Trouble trouble, const PlannedMethod& method);

/// The warnings about a method that are known before it runs.
std::vector<std::string> warningsFor(const PlannedMethod& method);

} // namespace perturblab
