#include "core/engine/plan.h"

#include "core/engine/batch.h"
#include "core/engine/calibration.h"
#include "core/engine/method_warnings.h"
#include "core/engine/validation.h"
#include "core/method/options.h"
#include "core/problem/units.h"

namespace perturblab {
namespace {

/// Prepares the methods of one experiment, which share a survey of the loss.
class Planner {
public:
    Planner(std::shared_ptr<const Landscape> natural, const Experiment& experiment,
            std::stop_token stop)
        : landscape_(std::move(natural)), experiment_(experiment), stop_(std::move(stop))
    {
    }

    PlannedMethod plan(const Method& method)
    {
        if (algorithmOf(method).learnsScale) // Orthogonal directions, each probed both ways.
            return {makeMethodConfig(method, *landscape_, experiment_.budget), landscape_,
                    Conditions()};
        if (!algorithmOf(method).takesGains())
            return {makeMethodConfig(method, *landscape_, experiment_.budget), landscape_};
        PlannedMethod planned{makeMethodConfig(withSharedGains(method, experiment_.gains),
                                               *landscape_, experiment_.budget),
                              landscape_};
        MethodConfig& config = planned.config;
        planned.hasGivenStep = config.method.gains.a.has_value();
        const bool sound = config.measuresGains ? leaveGainsToRuns(planned) : chooseGains(planned);
        if (config.scheme)
            planned.conditions = computeConditions(*config.scheme, stop_);
        planned.warnings = warningsFor(planned);
        if (!sound && !landscape_->startsAtOptimum)
            planned.warnings.emplace_back(
                "No step size lowered the loss in a trial, so the automatic a is only a guess.");
        return planned;
    }

private:
    bool chooseGains(PlannedMethod& planned)
    {
        MethodConfig& config = planned.config;
        config.problemSize = landscape_->size;
        if (!survey_ && needsScales(config.method))
            survey_ = lossScalesOf(*landscape_, stop_);
        const LossScales scales = survey_.value_or(LossScales());
        if (const double curvature = std::max(scales.curvature, scales.slope / scales.length);
            curvature > 0)
            config.curvature = curvature;
        const ChosenGains chosen = chooseSchedule(planned, scales, stop_);
        config.schedule = chosen.schedule;
        config.method.gains = chosen.schedule.asGains();
        return chosen.sound;
    }

    /// The first replication's a and c are worked out now, to be shown.
    bool leaveGainsToRuns(PlannedMethod& planned) const
    {
        MethodConfig& config = planned.config;
        config.schedule = givenSchedule(config);
        Batch first(planned, {.seed = experiment_.seed});
        first.advanceTo(config.setUpCost, stop_);
        first.state().showGains(config.schedule, config.curvature);
        Gains& gains = config.method.gains;
        gains = combine(gains, {.offset = config.schedule.offset,
                                .alpha = config.schedule.alpha,
                                .gamma = config.schedule.gamma});
        return true;
    }

    std::shared_ptr<const Landscape> landscape_;
    const Experiment& experiment_;
    std::stop_token stop_;
    std::optional<LossScales> survey_;
};

} // namespace

Method withDefaults(Method method)
{
    fillIn(method.parameters, ownParameters(method));
    if (algorithmOf(method).takesSequence() && method.sequence.empty())
        method.sequence = defaultSequence().entry.name;
    return method;
}

Problem withDefaults(Problem problem)
{
    if (problem.start.empty())
        problem.start = startOf(problem);
    fillIn(problem.parameters, ownParameters(problem));
    return problem;
}

bool PlannedMethod::isRandom() const
{
    const bool randomNoise = landscape->noiseKind->isRandom() || !config.algorithm->probes();
    return (landscape->sigma > 0 && randomNoise) || !landscape->scatter.empty() ||
           config.drawsNumbers();
}

PlannedMethod PlannedMethod::withSchedule(const Schedule& schedule) const
{
    PlannedMethod fixed = *this;
    MethodConfig& changed = fixed.config;
    changed.schedule = schedule;
    changed.method.gains = schedule.asGains();
    changed.fitToBudget();
    return fixed;
}

void refuseCommand(const Problem& problem)
{
    if (!problem.command.empty())
        throw InputError("problem.command", "This needs the true loss, and a command can only be "
                                            "measured. Use perturblab run, or the window.");
}

PlanPointer makeCommandPlan(const Experiment& experiment)
{
    validate(experiment);
    const Problem& problem = experiment.problem;
    auto plan = std::make_shared<Plan>(Plan{withNames(experiment)});
    plan->experiment.problem = withDefaults(problem);
    Landscape unknown{domainOf(problem)};
    unknown.noiseKind = &noiseCatalogue().front();
    plan->landscape = std::make_shared<Landscape>(unknown);
    static_cast<Domain&>(unknown) = inUnitsOf(problem.scale, domainOf(problem));
    const auto natural = std::make_shared<Landscape>(unknown);
    for (Method& method : plan->experiment.methods) {
        method = withDefaults(method);
        const bool takesGains = algorithmOf(method).takesGains();
        PlannedMethod planned{
            makeMethodConfig(takesGains ? withSharedGains(method, sharedGainsOf(experiment))
                                        : method,
                             *natural, experiment.budget),
            natural};
        MethodConfig& config = planned.config;
        config.schedule = givenSchedule(config);
        config.pointsAtOnce = 64; // For as many copies.
        if (config.scheme)
            planned.conditions = computeConditions(*config.scheme);
        if (takesGains)
            planned.warnings = warningsFor(planned);
        plan->methods.push_back(std::move(planned));
    }
    return plan;
}

PlanPointer makePlan(const Experiment& experiment, const std::stop_token& stop)
{
    validate(experiment);
    refuseCommand(experiment.problem);
    return makePlan(experiment, makeLandscape(experiment.problem, stop), stop);
}

PlanPointer makePlan(const Experiment& experiment, Landscape landscape, const std::stop_token& stop)
{
    auto plan = std::make_shared<Plan>();
    plan->experiment = withNames(experiment);
    plan->landscape = std::make_shared<Landscape>(std::move(landscape));
    plan->experiment.problem = withDefaults(experiment.problem);

    Planner planner(
        std::make_shared<Landscape>(inUnitsOf(experiment.problem.scale, *plan->landscape)),
        experiment, stop);
    for (Method& method : plan->experiment.methods) {
        plan->methods.push_back(planner.plan(withDefaults(method)));
        method = plan->methods.back().config.method;
    }
    return plan;
}

MethodConfig configWithoutLoss(Experiment experiment)
{
    if (experiment.gains.from.empty())
        experiment.gains.from = gainSource(true).entry.name;
    validate(experiment, false);
    const Problem& problem = experiment.problem;
    MethodConfig config =
        makeMethodConfig(withSharedGains(experiment.methods[0], experiment.gains),
                         inUnitsOf(problem.scale, domainOf(problem)), experiment.budget);
    if (needsScales(config.method) && !config.measuresGains)
        throw InputError(
            "gains.from",
            "There is no loss to choose the gains from. Leave `from` empty, or give a and c.");
    config.schedule = givenSchedule(config);
    return config;
}

} // namespace perturblab
