#pragma once

#include "core/analysis/sweep.h"

namespace perturblab {

/// Those of sweepCatalogue() that can be swept for this problem.
std::vector<Entry> sweepSettingsFor(const Problem& problem);

/// The sweep as it would be had the methods been named `after` in place of `before`.
Sweep renamed(Sweep sweep, const std::vector<std::string>& before,
              const std::vector<std::string>& after);

} // namespace perturblab
