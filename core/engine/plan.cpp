#include "core/engine/plan.h"

#include "core/engine/batch.h"
#include "core/engine/calibration.h"
#include "core/engine/method_warnings.h"
#include "core/engine/validation.h"
#include "core/method/options.h"
#include "core/problem/kinds.h"
#include "core/problem/units.h"

namespace perturblab {
namespace {

/// Prepares the methods of one experiment. They share one measurement of the loss's scales.
class Planner {
public:
    /// `truth` is in the methods' units, and may be null.
    Planner(const Experiment& experiment, std::shared_ptr<const Landscape> truth,
            std::stop_token stop)
        : experiment_(experiment), truth_(std::move(truth)),
          domain_(SearchSpace(experiment.problem).domain()), stop_(std::move(stop))
    {
    }

    PlannedMethod plan(const Method& method, bool withWarnings)
    {
        const AlgorithmKind& algorithm = algorithmOf(method);
        const Gains shared = algorithm.takesGains() ? sharedGainsOf(experiment_) : Gains();
        PlannedMethod planned{
            makeMethodConfig(withSharedGains(method, shared), domain_, experiment_.budget), truth_};
        if (truth_) // A random number takes about as long as 30 multiplications.
            planned.config.workToSimulate = 30.0 * truth_->loss->drawsPerRun();
        if (algorithm.learntCycle) // Orthogonal directions, probed both ways, meet every condition.
            planned.conditions = Conditions();
        if (algorithm.runsOutside) // Four million numbers take 32 MB.
            planned.config.checkpointLimit = std::max<std::size_t>(
                4'000'000 / (experiment_.replications * domain_.dimension), 3);
        if (!algorithm.takesGains())
            return planned;

        MethodConfig& config = planned.config;
        const Problem& problem = experiment_.problem;
        config.hasExactValues =
            !problem.formula.empty() || (!problem.loss.empty() && !isSimulation(problem));
        planned.hasGivenStep = config.method.gains.a.has_value();
        config.schedule = givenSchedule(config);
        bool stepPassedTrial = true;
        if (truth_ && config.measuresGains)
            previewMeasuredGains(planned);
        else if (truth_)
            stepPassedTrial = chooseGains(planned);
        if (!withWarnings)
            return planned;
        if (config.scheme)
            planned.conditions = computeConditions(*config.scheme, stop_);
        planned.warnings = warningsFor(planned);
        if (!stepPassedTrial && !truth_->startsAtOptimum && !brokenCondition(planned))
            planned.warnings.push_back(
                {Warning::Kind::DoubtfulGains,
                 "No step size lowered the loss in a trial, so the automatic a is only a guess."});
        return planned;
    }

private:
    /// Chooses the gains that were left out from the true loss. False if no `a` passed its trial.
    bool chooseGains(PlannedMethod& planned)
    {
        MethodConfig& config = planned.config;
        config.problemSize = truth_->size;
        if (!scales_ && needsScales(config.method))
            scales_ = lossScalesOf(*truth_, stop_);
        const LossScales scales = scales_.value_or(LossScales());
        if (const double curvature = std::max(scales.curvature, scales.slope / scales.length);
            curvature > 0)
            config.curvature = curvature;
        const ChosenGains chosen = chooseSchedule(planned, scales, stop_);
        config.schedule = chosen.schedule;
        config.method.gains = chosen.schedule.asGains();
        return chosen.passedTrial;
    }

    /// Each run measures its own a and c. This finds the first replication's, for display.
    void previewMeasuredGains(PlannedMethod& planned) const
    {
        MethodConfig& config = planned.config;
        Batch first(planned, {.seed = experiment_.seed});
        first.advanceTo(config.setUpCost, stop_);
        first.state().reportMeasuredGains(config.schedule, config.curvature);
        Gains& gains = config.method.gains;
        gains = combine(gains, {.offset = config.schedule.offset,
                                .alpha = config.schedule.alpha,
                                .gamma = config.schedule.gamma});
    }

    const Experiment& experiment_;
    std::shared_ptr<const Landscape> truth_;
    Domain domain_;
    std::stop_token stop_;
    std::optional<LossScales> scales_;
};

} // namespace

Method withDefaults(Method method)
{
    fillInDefaults(method.parameters, ownParameters(method));
    if (algorithmOf(method).takesSequence() && method.sequence.empty())
        method.sequence = defaultSequence().entry.name;
    return method;
}

Problem withDefaults(Problem problem)
{
    if (problem.start.empty())
        problem.start = startOf(problem);
    if (const LossKind* kind = findIn(lossCatalogue(), problem.loss)) {
        if (problem.names.empty())
            problem.names = kind->names;
        if (problem.lower.empty() && std::isfinite(kind->bounds.low))
            problem.lower = {kind->bounds.low};
        if (problem.upper.empty() && std::isfinite(kind->bounds.high))
            problem.upper = {kind->bounds.high};
    }
    fillInDefaults(problem.parameters, ownParameters(problem));
    return problem;
}

bool PlannedMethod::isRandom() const
{
    const bool randomNoise = truth->noiseKind->isRandom() || !config.algorithm->probes();
    return truth->simulates || (truth->sigma > 0 && randomNoise) || !truth->scatter.empty() ||
           config.drawsNumbers();
}

PlannedMethod PlannedMethod::withSchedule(const Schedule& schedule) const
{
    PlannedMethod fixed = *this;
    MethodConfig& changed = fixed.config;
    changed.schedule = schedule;
    // A Newton method still measures its curvature, if it did before.
    changed.method.gains = combine(schedule.asGains(), {.from = config.method.gains.from});
    changed.fitToBudget();
    return fixed;
}

PlanPointer makePlan(const Experiment& experiment, const std::stop_token& stop)
{
    validate(experiment);
    const Problem& problem = experiment.problem;
    return makePlan(experiment,
                    hasTruth(problem) ? std::optional(makeLandscape(problem, stop)) : std::nullopt,
                    stop);
}

PlanPointer makePlan(const Experiment& experiment, std::optional<Landscape> truth,
                     const std::stop_token& stop, bool withWarnings)
{
    auto plan = std::make_shared<Plan>(Plan{withNames(experiment)});
    plan->experiment.problem = withDefaults(experiment.problem);
    std::shared_ptr<const Landscape> inMethodUnits;
    if (truth) {
        inMethodUnits = std::make_shared<Landscape>(inUnitsOf(experiment.problem.scale, *truth));
        plan->truth = std::make_shared<Landscape>(std::move(*truth));
    }
    Planner planner(experiment, inMethodUnits, stop);
    for (Method& method : plan->experiment.methods) {
        method = withDefaults(method);
        plan->methods.push_back(planner.plan(method, withWarnings));
        if (plan->truth) // Without it, no gain has been chosen.
            method = plan->methods.back().config.method;
    }
    return plan;
}

} // namespace perturblab
