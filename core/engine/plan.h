#pragma once

#include "core/method/method_config.h"
#include "core/problem/landscape.h"
#include "core/sequence/conditions.h"

namespace perturblab {

/// A sentence on why a method may not converge, or on how its runs ended.
struct Warning {
    enum class Kind : std::uint8_t {
        NoEffect,        ///< An option changes nothing.
        BrokenCondition, ///< On the directions.
        ShortOfPeriod,
        DoubtfulGains,
        BadEnding,
        MostEndFarther,
        SomeEndFarther,
        OwnMethod, ///< On how a user's method behaved.
    };

    Kind kind;
    std::string text;
};

/// A method that is ready to run on the plan's problem.
struct PlannedMethod {
    MethodConfig config;
    /// The plan's truth in the method's units, x/scale. Null if the plan has none.
    std::shared_ptr<const Landscape> truth;
    std::optional<Conditions> conditions; ///< Set for a method that perturbs along directions.
    std::vector<Warning> warnings;        ///< Why it may not converge. It runs all the same.
    bool hasGivenStep = false;            ///< The user gave the gain `a`.

    /// False if all replications give the same result. It needs the truth.
    bool isRandom() const;
    /// The first condition on the directions that the method needs and that does not hold.
    std::optional<ConditionCheck> brokenCondition() const;
    /// A copy that uses these gains, and measures none of its own.
    PlannedMethod withSchedule(const Schedule& schedule) const;
};

/// An experiment that is validated and ready to run: x* is found, the gains are chosen, and the
/// convergence conditions are computed.
struct Plan {
    /// With every default filled in, and every gain that could be chosen before the run.
    Experiment experiment;
    /// The noise-free loss, the noise and x*, in the user's units. Null if the loss can only be
    /// measured, as that of a user's program can.
    std::shared_ptr<const Landscape> truth;
    std::vector<PlannedMethod> methods;

    std::size_t replications() const { return experiment.replications; }
    std::size_t dimension() const { return experiment.problem.dimension; }
    /// Whether there is an x* to measure NMSE from.
    bool hasOptimum() const { return truth && truth->hasOptimum(); }
    Score score() const { return truth ? truth->score() : Score::Loss; }
    /// Whether the method runs outside, and some of its runs have yet to be made.
    bool awaitsRuns(const PlannedMethod& method) const
    {
        return method.config.algorithm->runsOutside &&
               method.config.outside.runs.size() < replications();
    }
};

using PlanPointer = std::shared_ptr<const Plan>;

/// A copy in which the parameters, the sequence, the start and the like are filled in.
Method withDefaults(Method method);
Problem withDefaults(Problem problem);

/// Validates and plans an experiment. It never runs a command. Throws InputError or Cancelled.
PlanPointer makePlan(const Experiment& experiment, const std::stop_token& stop = {});
/// Plans a valid experiment with a truth that the caller has made from its problem, or with none.
/// A plan that is only to be run can do without the conditions and the warnings, which take time.
PlanPointer makePlan(const Experiment& experiment, std::optional<Landscape> truth,
                     const std::stop_token& stop, bool withWarnings = true);

} // namespace perturblab
