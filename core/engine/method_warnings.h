#pragma once

#include "core/engine/plan.h"

namespace perturblab {

/// The warnings about a method that are known before it runs.
std::vector<std::string> warningsFor(const PlannedMethod& method);

} // namespace perturblab
