// What the diagnostic figures and files show of a plan.
#pragma once

#include "core/engine/plan.h"

namespace perturblab {

/// Why a method has no d and r to show, or nothing.
std::string whyNoDirections(const Plan& plan, std::size_t method);

} // namespace perturblab
