#pragma once

#include "core/method/algorithm.h"
#include "core/sequence/conditions.h"

namespace perturblab {

struct PlannedMethod {
    Recipe recipe;
    std::optional<Conditions> conditions; ///< For a method that perturbs along directions.
    std::vector<std::string> warnings;    ///< Why it may not converge. It runs all the same.
};

/// An experiment validated and prepared: x* found, gains chosen, conditions computed.
struct Plan {
    Experiment experiment; ///< With every default and automatic gain filled in.
    std::shared_ptr<const Landscape> landscape;
    std::vector<PlannedMethod> methods;

    std::size_t replications() const { return experiment.replications; }
};

using PlanPointer = std::shared_ptr<const Plan>;

/// Throws InputError or Cancelled.
PlanPointer makePlan(const Experiment& experiment, const std::stop_token& stop = {});

} // namespace perturblab
