#pragma once

#include "core/engine/plan.h"

namespace perturblab {

/// What can be said against a method before it runs.
std::vector<std::string> warningsFor(const PlannedMethod& method);

} // namespace perturblab
