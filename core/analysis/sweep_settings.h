#pragma once

#include "core/analysis/sweep.h"

namespace perturblab {

/// Those of sweepCatalogue() that can be swept for this problem.
std::vector<Entry> sweepSettingsFor(const Problem& problem);

/// Replaces the method names `before` by `after` in the messages of Sweep::skipped.
Sweep renamed(Sweep sweep, const std::vector<std::string>& before,
              const std::vector<std::string>& after);

} // namespace perturblab
