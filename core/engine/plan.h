#pragma once

#include "core/method/method_config.h"
#include "core/problem/landscape.h"
#include "core/sequence/conditions.h"

namespace perturblab {

/// A method, and the problem that it is to run on.
struct PlannedMethod {
    MethodConfig config;
    std::shared_ptr<const Landscape> landscape; ///< In x/scale, as the method sees it.
    std::optional<Conditions> conditions;       ///< For a method that perturbs along directions.
    std::vector<std::string> warnings;          ///< Why it may not converge. It runs all the same.
    bool hasGivenStep = false;                  ///< Its `a` is the user's.

    /// If not, all replications are the same.
    bool isRandom() const;

    /// The same with these gains given, and none measured.
    PlannedMethod withSchedule(const Schedule& schedule) const;
};

/// An experiment validated and prepared: x* found, gains chosen, conditions computed.
struct Plan {
    Experiment experiment; ///< With every default and automatic gain filled in.
    std::shared_ptr<const Landscape> landscape; ///< In x, as the user sees it.
    std::vector<PlannedMethod> methods;

    std::size_t replications() const { return experiment.replications; }
};

using PlanPointer = std::shared_ptr<const Plan>;

/// With the parameters, the sequence and the start spelt out.
Method withDefaults(Method method);
Problem withDefaults(Problem problem);

/// Throws InputError or Cancelled.
PlanPointer makePlan(const Experiment& experiment, const std::stop_token& stop = {});

/// With no truth and no gains chosen. It runs nothing. Throws InputError.
PlanPointer makeCommandPlan(const Experiment& experiment);

/// Throws InputError if the problem is a command.
void refuseCommand(const Problem& problem);

/// For a valid experiment, with a landscape made from its problem.
PlanPointer makePlan(const Experiment& experiment, Landscape landscape,
                     const std::stop_token& stop);

/// The first method, for a caller who takes the measurements. Throws InputError.
MethodConfig configWithoutLoss(Experiment experiment);

} // namespace perturblab
