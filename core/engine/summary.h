#pragma once

#include "core/engine/optimum_notes.h"

namespace perturblab {

/// Whoever makes the last snapshot leaves them in it.
std::vector<Summary> summarise(const Snapshot& finished);

/// Every warning of a finished run, each with its method's name.
std::vector<std::string> allWarnings(const Snapshot& finished);

} // namespace perturblab
