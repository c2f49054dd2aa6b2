#include "core/engine/plan.h"

#include "core/engine/batch.h"
#include "core/engine/calibration.h"
#include "core/engine/validation.h"
#include "core/method/direction_rule.h"
#include "core/method/newton.h"
#include "core/method/options.h"
#include "core/problem/kinds.h"
#include "core/problem/units.h"

namespace perturblab {
namespace {

bool probesAreLostInRounding(const PlannedMethod& method)
{
    const MethodConfig& config = method.config;
    std::vector<Vector> points = method.truth ? method.truth->minimisers : std::vector<Vector>();
    points.push_back(config.domain->start);
    double largest = 0;
    for (const Vector& point : points)
        for (const double coordinate : point)
            largest = std::max(largest, std::abs(coordinate));
    const double lastWidth = config.schedule.probeAt(static_cast<double>(config.iterations - 1));
    // Below this ratio, fewer than three digits of the probe survive in x + cr.
    return lastWidth * config.probeLength < 1e-13 * largest;
}

/// Warns of options that have no effect at the current values. They are not refused, because a
/// sweep or a slider must be able to pass through such values, and saved files must still load.
std::vector<Warning> settingsWithoutEffect(const MethodConfig& config, const Landscape* truth)
{
    const bool addsNoise = truth != nullptr && truth->sigma > 0;
    const Method& method = config.method;
    std::vector<Warning> idle;
    const auto addIf = [&idle](bool applies, const char* key, const char* why) {
        if (applies)
            idle.push_back(
                {Warning::Kind::NoEffect, concat(key, " changes nothing here: ", why, ".")});
    };
    const auto steps = static_cast<double>(config.iterations);
    addIf(method.sharedNoise && truth != nullptr && !truth->hasNoise(), "shared_noise",
          "sigma is 0");
    addIf(method.sharedNoise && addsNoise && !truth->simulates &&
              truth->noiseKind->nature == NoiseNature::Constant,
          "shared_noise", "every measurement has the same error already");
    addIf(method.probeInside && !config.domain->bounded, "probe_inside", "no bound is finite");
    addIf(method.averageFrom && (1 - *method.averageFrom) * steps < 1 + 1e-6, "average_from",
          "it leaves at most one iterate to average");
    addIf(method.step != Method().step && config.schedule.alpha == 0, "step",
          "with alpha = 0 the steps never shrink");
    addIf(config.algorithm->family == Family::SecondOrder &&
              warmUpParameter().valueIn(method.parameters) >= steps,
          "The Hessian", "the run ends within its warm_up");
    addIf(!config.algorithm->probes() && addsNoise && truth->noiseKind != &noiseCatalogue().front(),
          "The kind of noise", "the gradient's noise is always Gaussian");
    return idle;
}

/// The warnings about a method that are known before it runs.
std::vector<Warning> warningsFor(const PlannedMethod& method)
{
    using enum Warning::Kind;
    const MethodConfig& config = method.config;
    std::vector<Warning> warnings = settingsWithoutEffect(config, method.truth.get());
    if (const std::optional<ConditionCheck> broken = method.brokenCondition())
        warnings.push_back(
            {BrokenCondition, concat("The ", broken->text, ", so the method may not converge.")});
    if (config.scheme &&
        config.scheme->period() > static_cast<double>(config.iterations * config.method.resamples))
        warnings.push_back({ShortOfPeriod, "The run ends within the sequence's first period, so "
                                           "its errors have no time to cancel."});
    const std::string fault = convergenceFault(config.schedule, config.algorithm->probes());
    if (!fault.empty())
        warnings.push_back(
            {DoubtfulGains, concat("The gains break the convergence condition ", fault, ".")});
    if (directionRuleOf(config.method).ignoresSize && config.algorithm->takesSequence() &&
        config.scheme->probes->hasOnlySigns() && config.method.resamples == 1 &&
        config.domain->dimension > 1)
        warnings.push_back({NoEffect,
                            "With one direction of ±1 to a step, every ĝᵢ² is the same, so Adam "
                            "scales all coordinates alike. Set resamples above 1."});
    if (config.algorithm->probes() && probesAreLostInRounding(method))
        warnings.push_back(
            {DoubtfulGains,
             "c is so small beside x that the probes are lost in rounding. Raise c."});
    return warnings;
}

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
        if (!stepPassedTrial && !truth_->startsAtOptimum && !planned.brokenCondition())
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
        const bool passedTrial = chooseSchedule(planned, scales, stop_);
        config.method.gains = config.schedule.asGains();
        return passedTrial;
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

std::optional<ConditionCheck> PlannedMethod::brokenCondition() const
{
    if (conditions)
        for (const ConditionCheck& check : conditionChecks(*conditions, config.hasOneMeasurement()))
            if (check.needed && !check.holds)
                return check;
    return std::nullopt;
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
