#include "core/engine/calibration.h"

#include "core/base/parallel.h"
#include "core/engine/batch.h"
#include "core/engine/statistics.h"
#include "core/method/direction_rule.h"

namespace perturblab {
namespace {

double finiteOrZero(double value)
{
    return std::isfinite(value) ? value : 0;
}

/// Power iteration on differences of the gradient.
double largestCurvature(const Loss& loss, const Vector& x, Vector v, double step)
{
    double curvature = 0;
    for (int round = 0; round < 8 && norm(v) > 0 && std::isfinite(norm(v)); ++round) {
        v = scaled(1 / norm(v), v);
        v = plusScaled(loss.gradientAt(plusScaled(x, step, v)), -1,
                       loss.gradientAt(plusScaled(x, -step, v)));
        curvature = std::max(curvature, finiteOrZero(norm(v) / (2 * step)));
    }
    return curvature;
}

void measureScalesAt(const Vector& x, const Loss& loss, const std::vector<Vector>& normals,
                     LossScales& scales)
{
    const double h = 0.02 * scales.length / std::sqrt(static_cast<double>(x.size()));
    const double centre = loss.at(x);
    Vector seconds;
    Vector thirds;
    for (Vector r : normals) {
        for (double& entry : r)
            entry = std::copysign(1, entry);
        const auto at = [&](double steps) { return loss.at(plusScaled(x, steps * h, r)); };
        const double above = at(1);
        const double below = at(-1);
        seconds.push_back(finiteOrZero((above + below - 2 * centre) / (h * h)));
        thirds.push_back(finiteOrZero((at(2) - 2 * above + 2 * below - at(-2)) / (2 * h * h * h)));
    }
    const double root = std::sqrt(static_cast<double>(normals.size()));
    scales.secondDerivative = std::max(scales.secondDerivative, norm(seconds) / root);
    scales.thirdDerivative = std::max(scales.thirdDerivative, norm(thirds) / root);
    scales.level = std::max(scales.level, finiteOrZero(std::abs(centre)));
    scales.curvature = std::max(scales.curvature, largestCurvature(loss, x, normals[0], h));
}

/// The deviation of a simulation's runs, at the start or at x*, whichever is larger.
double simulationNoiseOf(const Landscape& landscape)
{
    const Cohort sample{.seed = -1, .count = 256};
    double largest = 0;
    for (const Vector& x :
         {landscape.start,
          landscape.hasOptimum() ? landscape.nearestMinimiser(landscape.start) : landscape.start}) {
        Block points(sample.packs(), x.size());
        for (std::size_t k = 0; k < sample.count; ++k)
            points.setPoint(k, x);
        Packs packed(sample.packs());
        landscape.loss->simulate(points, sample, 0, packed);
        Vector values(sample.count);
        for (std::size_t k = 0; k < sample.count; ++k)
            values[k] = laneOf(packed, k);
        largest = std::max(largest, finiteOrZero(statisticsOf(values).sd));
    }
    return largest;
}

/// The c at which the bias c²·L‴/6 of a difference equals its noise σ/c, within sensible limits.
double chooseProbe(const MethodConfig& config, const LossScales& scales)
{
    const double span = scales.length / std::sqrt(static_cast<double>(config.domain->dimension));
    const double rho = config.probeLength;
    if (config.hasOneMeasurement()) // The level L/c acts as noise, against a bias of order c.
        return 0.25 * span / rho;
    if (config.algorithm->oneSided) { // Its bias is c·Hᵢᵢ/2, and rᵀHr is about ΣHᵢᵢ.
        const double diagonal =
            scales.secondDerivative / static_cast<double>(config.domain->dimension);
        return std::clamp(finiteOrZero(0.7 * std::sqrt(scales.noise / diagonal)), 1e-3 * span,
                          0.5 * span);
    }
    const double thirdDerivative = std::max(scales.thirdDerivative, scales.secondDerivative / span);
    const double noise =
        config.algorithm->family == Family::SecondOrder ? 10 * scales.noise : scales.noise;
    return std::clamp(finiteOrZero(std::cbrt(3 * noise / thirdDerivative)), 0.01 * span,
                      0.5 * span) /
           rho;
}

/// The largest first step a₀ that is stable, does not overshoot, and does not drown in noise.
double chooseFirstStep(const MethodConfig& config, const LossScales& scales)
{
    const auto p = static_cast<double>(config.domain->dimension);
    const auto steps = static_cast<double>(config.iterations);
    const auto samples = static_cast<double>(config.method.resamples);
    const bool simultaneous = config.scheme.has_value();
    const bool random = simultaneous && config.scheme->isRandom();
    const double c = config.schedule.c * config.probeLength;

    // A step along r is stable for a·rᵀHr < 2, and a cycle may well hold the worst direction.
    double stiffness = 2 * scales.curvature;
    if (simultaneous)
        stiffness += (random ? scales.secondDerivative : p * scales.curvature / 2) / samples;

    double scatter = config.algorithm->probes() ? scales.noise / c : scales.sigma;
    scatter *= std::sqrt(p * steps / samples) / 2;
    if (config.hasOneMeasurement()) {
        // The level makes a random walk, unless a cycle or a mirror cancels it.
        const double uncancelledSteps =
            config.scheme->mirror ? 2
                                  : (random ? steps / 4 : std::min(steps, config.scheme->period()));
        scatter += 4 * (scales.level + scales.secondDerivative * c * c) / c *
                   std::sqrt(p * uncancelledSteps);
    }
    if (config.hasOneMeasurement() && random && !config.scheme->probes->law()->bounded)
        scatter *= 2; // A rare long probe reads a level far above scales.level.
    const double stride = 4 * scales.slope * (simultaneous ? std::sqrt(p) : 1);
    const double inverseStep =
        std::max({stiffness, stride / scales.length, scatter / scales.length});
    const double first = inverseStep > 0 && std::isfinite(inverseStep) ? 1 / inverseStep : 1;
    const DirectionKind& direction = directionRuleOf(config.method);
    if (config.algorithm->family == Family::SecondOrder && !direction.ignoresSize)
        return std::min(first * config.curvature, 0.5 / p);
    return direction.firstStep(first, 0.1 * scales.length / std::sqrt(p));
}

double chooseStep(const MethodConfig& config, const LossScales& scales, int halvings)
{
    const double a = chooseFirstStep(config, scales) *
                     std::pow(1 + config.schedule.offset, config.schedule.alpha);
    return roundToDigits(std::clamp(std::ldexp(a, -halvings), 1e-300, 1e300), 3);
}

/// Whether a short run at `factor` times the step size stays stable and lowers the loss.
bool passesTrial(PlannedMethod method, double factor, const std::stop_token& stop)
{
    MethodConfig& config = method.config;
    constexpr std::int64_t fewestSteps = 5; // One step that descends can still be unstable.
    const auto affordable = static_cast<std::int64_t>(2e6 / config.work());
    const std::size_t trials = affordable < fewestSteps ? lanes : 16;
    config.schedule.a *= factor;
    // Users' seeds are never negative.
    Batch batch(method, {.seed = -1, .count = method.isRandom() ? trials : 1});
    // With one measurement the level can drive a slow drift uphill, which a short trial misses.
    const std::int64_t enough =
        config.hasOneMeasurement() ? affordable : std::min<std::int64_t>(affordable, 300);
    batch.advanceTo(
        config.measurementsAt(std::min(config.iterations, std::max(enough, fewestSteps))), stop);

    const Landscape& landscape = *method.truth;
    const Stepper& state = batch.state();
    const Block starts = landscape.startsOf(batch.cohort());
    Vector startLosses;
    Vector losses;
    for (std::size_t k = 0; k < batch.cohort().count; ++k) {
        if (flewOff(state.ending(k)))
            return false;
        const double loss = landscape.loss->at(state.iterate().point(k));
        losses.push_back(std::isnan(loss) ? infinity : loss);
        const double atStart = landscape.loss->at(starts.point(k));
        startLosses.push_back(std::isnan(atStart) ? -infinity : atStart);
    }
    return statisticsOf(losses).median < quantile(startLosses, 0.5);
}

} // namespace

LossScales lossScalesOf(const Landscape& landscape, const std::stop_token& stop)
{
    const Loss& loss = *landscape.loss;
    const std::vector<Vector> normals = fixedNormalVectors(12, landscape.dimension);
    // Gains that suit the hardest of a few scattered starts suit most of the rest.
    const Cohort sample{.seed = -1, .count = landscape.scatter.empty() ? 1U : 8U};
    const Block starts = landscape.startsOf(sample);
    const bool hasTarget = landscape.hasOptimum() && !landscape.startsAtOptimum;
    LossScales scales{.length = 0};
    for (std::size_t k = 0; k < sample.count; ++k) {
        const Vector start = starts.point(k);
        const Vector toOptimum = hasTarget
                                     ? plusScaled(landscape.nearestMinimiser(start), -1, start)
                                     : Vector(start.size());
        scales.length =
            std::max(scales.length, hasTarget ? norm(toOptimum) : std::max(1.0, norm(start)));
        scales.slope = std::max(scales.slope, finiteOrZero(norm(loss.gradientAt(start))));
        for (const double fraction : {0.0, 0.3, 0.7, 1.0}) {
            throwIfStopped(stop);
            measureScalesAt(plusScaled(start, fraction, toOptimum), loss, normals, scales);
        }
    }
    // Below this, a curvature is only the rounding of the differences.
    if (scales.curvature < 1e-6 * (scales.slope + scales.level / scales.length) / scales.length)
        scales.curvature = scales.secondDerivative = scales.thirdDerivative = 0;
    const Vector start = landscape.toUserUnits(landscape.start);
    const double variance = landscape.noise->variance(dot(start, start));
    scales.sigma = landscape.sigma;
    scales.noise = landscape.sigma * (std::isfinite(variance) ? std::sqrt(variance) : 10);
    if (landscape.noiseKind->nature == NoiseNature::Proportional)
        scales.noise *= scales.level;
    if (landscape.simulates)
        scales.noise = std::hypot(scales.noise, simulationNoiseOf(landscape));
    return scales;
}

Schedule givenSchedule(const MethodConfig& config)
{
    Schedule schedule{.offset = roundToDigits(0.1 * static_cast<double>(config.gainIterations), 2)};
    for (const GainKey& key : gainKeys())
        schedule.*key.value = (config.method.gains.*key.given).value_or(schedule.*key.value);
    return schedule;
}

bool chooseSchedule(PlannedMethod& method, const LossScales& scales, const std::stop_token& stop)
{
    MethodConfig& config = method.config;
    Schedule& schedule = config.schedule;
    const Gains& given = config.method.gains;
    schedule.c = given.c.value_or(roundToDigits(chooseProbe(config, scales), 2));
    if (given.a)
        return true;
    // A trial at twice the size leaves a margin, but near instability it can pass by luck alone.
    for (int halvings = 0; halvings < 8; ++halvings) {
        schedule.a = chooseStep(config, scales, halvings);
        if (passesTrial(method, 2, stop) && passesTrial(method, 1, stop))
            return true;
    }
    // No size helps: the start is a minimum, or the method cannot converge.
    schedule.a = chooseStep(config, scales, 2);
    return false;
}

} // namespace perturblab
