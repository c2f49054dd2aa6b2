#pragma once

#include "core/engine/plan.h"
#include "core/engine/statistics.h"
#include "perturblab/run.h"

namespace perturblab {

/// Mean final NMSE, or loss where there is no x*, on seeds that the search never saw.
struct TunedMethod {
    std::string name;
    Schedule schedule; ///< The old one if the search found nothing better.
    bool improved = false;
    double before = 0;
    double after = 0;
    Interval gain; ///< 95 % interval of the paired difference before − after.
};

/// Searches all five gains of each method within the convergence conditions. The same experiment
/// always gives the same answer. Throws InputError or Cancelled.
std::vector<TunedMethod> tune(const Experiment& experiment, const RunOptions& options = {});

/// The experiment with each improved method's gains as its own.
Experiment withTunedGains(Experiment experiment, const std::vector<TunedMethod>& tuned);

} // namespace perturblab
