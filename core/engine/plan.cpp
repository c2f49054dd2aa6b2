#include "core/engine/plan.h"

#include "core/engine/calibration.h"
#include "core/engine/validation.h"
#include "core/method/newton.h"
#include "core/method/options.h"
#include "core/problem/units.h"

namespace perturblab {
namespace {

bool probesAreLostInRounding(const Recipe& recipe, const Landscape& landscape)
{
    double largest = 0;
    for (const double coordinate : landscape.start)
        largest = std::max(largest, std::abs(coordinate));
    for (const Vector& minimiser : landscape.minimisers)
        for (const double coordinate : minimiser)
            largest = std::max(largest, std::abs(coordinate));
    const double last = recipe.schedule.probeAt(static_cast<double>(recipe.iterations - 1));
    return last * recipe.probeLength <
           1e-13 * largest; // Fewer than three digits of the probe survive.
}

/// An option that can never have a meaning is refused. These have none at the present numbers, and
/// refusing them would stop a sweep or a slider, and files that could once be saved.
std::vector<std::string> idleSettings(const Recipe& recipe, const Landscape& landscape)
{
    const Method& method = recipe.method;
    std::vector<std::string> idle;
    const auto addIf = [&idle](bool applies, const char* key, const char* why) {
        if (applies)
            idle.push_back(concat(key, " changes nothing here: ", why, "."));
    };
    const auto steps = static_cast<double>(recipe.iterations);
    addIf(method.sharedNoise && landscape.sigma == 0, "shared_noise", "sigma is 0");
    addIf(method.sharedNoise && landscape.sigma > 0 &&
              landscape.noiseKind->nature == NoiseNature::Constant,
          "shared_noise", "every measurement has the same error already");
    addIf(method.probeInside && !landscape.bounded, "probe_inside", "no bound is finite");
    addIf(method.averageFrom && (1 - *method.averageFrom) * steps < 1 + 1e-6, "average_from",
          "it leaves at most one iterate to average");
    addIf(method.step != Method().step && recipe.schedule.alpha == 0, "step",
          "with alpha = 0 the steps never shrink");
    addIf(recipe.algorithm->family == Family::SecondOrder &&
              warmUpParameter().valueIn(method.parameters) >= steps,
          "The Hessian", "the run ends within its warm_up");
    addIf(!recipe.algorithm->probes() && landscape.sigma > 0 &&
              landscape.noiseKind != &noiseCatalogue().front(),
          "The kind of noise", "the gradient's noise is always Gaussian");
    return idle;
}

std::vector<std::string> warningsFor(const PlannedMethod& method)
{
    const Recipe& recipe = method.recipe;
    std::vector<std::string> warnings = idleSettings(recipe, *method.landscape);
    if (method.conditions)
        for (const Verdict& verdict : verdicts(*method.conditions, recipe.hasOneMeasurement()))
            if (verdict.needed && !verdict.holds)
                warnings.push_back(concat("The ", verdict.text, ", so it may not converge."));
    if (recipe.pairing &&
        recipe.pairing->period() > static_cast<double>(recipe.iterations * recipe.method.resamples))
        warnings.emplace_back("The run ends within the sequence's first period, so its errors have "
                              "no time to cancel.");
    const std::string fault = convergenceFault(recipe.schedule, recipe.algorithm->probes());
    if (!fault.empty())
        warnings.push_back(concat("The gains break the convergence condition ", fault, "."));
    if (recipe.algorithm->probes() && probesAreLostInRounding(recipe, *method.landscape))
        warnings.emplace_back("c is so small beside x that the probes are lost in rounding.");
    return warnings;
}

void fillIn(Parameters& given, const std::vector<Parameter>& known)
{
    for (const Parameter& parameter : known)
        given.emplace(parameter.key, parameter.byDefault);
}

} // namespace

bool PlannedMethod::isRandom() const
{
    const bool randomNoise = landscape->noiseKind->isRandom() || !recipe.algorithm->probes();
    return (landscape->sigma > 0 && randomNoise) ||
           (recipe.pairing && recipe.pairing->isRandom()) || !landscape->scatter.empty();
}

Recipe recipeWithoutLoss(const Experiment& experiment)
{
    validate(experiment, false);
    Recipe recipe = makeRecipe(experiment.methods[0],
                               inUnitsOf(experiment.problem.scale, domainOf(experiment.problem)),
                               experiment.budget);
    const Gains given = combine(recipe.method.gains, experiment.gains);
    if (!given.a || !given.c || recipe.algorithm->family == Family::SecondOrder)
        throw InputError(
            "gains", "With no loss to survey, give the gains a and c, and a first-order method.");
    recipe.schedule = chooseSchedule({recipe}, given, {}, {}).schedule;
    return recipe;
}

PlanPointer makePlan(const Experiment& experiment, const std::stop_token& stop)
{
    validate(experiment);
    auto plan = std::make_shared<Plan>();
    plan->experiment = withNames(experiment);
    plan->landscape = std::make_shared<Landscape>(makeLandscape(experiment.problem, stop));
    Problem& problem = plan->experiment.problem;
    if (problem.start.empty())
        problem.start = plan->landscape->start;
    fillIn(problem.parameters, ownParameters(problem));

    const auto natural =
        problem.scale.empty()
            ? plan->landscape
            : std::make_shared<const Landscape>(inUnitsOf(problem.scale, *plan->landscape));
    std::optional<Survey> survey;
    for (Method& method : plan->experiment.methods) {
        fillIn(method.parameters, ownParameters(method));
        PlannedMethod planned{makeRecipe(method, *natural, experiment.budget), natural};
        Recipe& recipe = planned.recipe;
        recipe.problemSize = natural->size;
        const Gains given = combine(method.gains, experiment.gains);
        if (!survey && (!given.a || !given.c || recipe.algorithm->family == Family::SecondOrder))
            survey = surveyOf(*natural, stop);
        const Survey scales = survey.value_or(Survey());
        if (const double curvature = std::max(scales.curvature, scales.slope / scales.length);
            curvature > 0)
            recipe.curvature = curvature;
        const ChosenGains chosen = chooseSchedule(planned, given, scales, stop);
        recipe.schedule = chosen.schedule;
        if (recipe.pairing)
            planned.conditions = computeConditions(*recipe.pairing, stop);
        planned.warnings = warningsFor(planned);
        if (!chosen.sound && !plan->landscape->startsAtOptimum)
            planned.warnings.emplace_back(
                "No step size lowered the loss in a trial, so the automatic a is only a guess.");

        method.gains = recipe.schedule.asGains();
        if (recipe.algorithm->takesSequence() && method.sequence.empty())
            method.sequence = defaultSequence().entry.name;
        recipe.method = method;
        plan->methods.push_back(std::move(planned));
    }
    return plan;
}

} // namespace perturblab
