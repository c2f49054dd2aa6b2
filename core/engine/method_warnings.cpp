#include "core/engine/method_warnings.h"

#include "core/method/direction_rule.h"
#include "core/method/newton.h"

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

} // namespace

std::optional<ConditionCheck> brokenCondition(const PlannedMethod& method)
{
    if (method.conditions)
        for (const ConditionCheck& check :
             conditionChecks(*method.conditions, method.config.hasOneMeasurement()))
            if (check.needed && !check.holds)
                return check;
    return std::nullopt;
}

std::vector<Warning> warningsFor(const PlannedMethod& method)
{
    using enum Warning::Kind;
    const MethodConfig& config = method.config;
    std::vector<Warning> warnings = settingsWithoutEffect(config, method.truth.get());
    if (const std::optional<ConditionCheck> broken = brokenCondition(method))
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

} // namespace perturblab
