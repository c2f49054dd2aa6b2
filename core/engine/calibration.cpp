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

void surveyAround(const Vector& x, const Loss& loss, const std::vector<Vector>& normals,
                  LossScales& survey)
{
    const double h = 0.02 * survey.length / std::sqrt(static_cast<double>(x.size()));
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
    survey.secondDerivative = std::max(survey.secondDerivative, norm(seconds) / root);
    survey.thirdDerivative = std::max(survey.thirdDerivative, norm(thirds) / root);
    survey.level = std::max(survey.level, finiteOrZero(std::abs(centre)));
    survey.curvature = std::max(survey.curvature, largestCurvature(loss, x, normals[0], h));
}

/// The c at which the bias c²·L‴/6 of a difference equals its noise σ/c, within sensible limits.
double chooseProbe(const MethodConfig& config, const LossScales& survey)
{
    const double span = survey.length / std::sqrt(static_cast<double>(config.domain->dimension));
    const double rho = config.probeLength;
    if (config.hasOneMeasurement()) // The level L/c acts as noise, against a bias of order c.
        return 0.25 * span / rho;
    if (config.algorithm->oneSided) { // Its bias is c·Hᵢᵢ/2, and rᵀHr is about ΣHᵢᵢ.
        const double diagonal =
            survey.secondDerivative / static_cast<double>(config.domain->dimension);
        return std::clamp(finiteOrZero(0.7 * std::sqrt(survey.noise / diagonal)), 1e-3 * span,
                          0.5 * span);
    }
    const double thirdDerivative = std::max(survey.thirdDerivative, survey.secondDerivative / span);
    const double noise =
        config.algorithm->family == Family::SecondOrder ? 10 * survey.noise : survey.noise;
    return std::clamp(finiteOrZero(std::cbrt(3 * noise / thirdDerivative)), 0.01 * span,
                      0.5 * span) /
           rho;
}

/// The largest first step a₀ that is stable, does not overshoot, and does not drown in noise.
double chooseFirstStep(const MethodConfig& config, const LossScales& survey)
{
    const auto p = static_cast<double>(config.domain->dimension);
    const auto steps = static_cast<double>(config.iterations);
    const auto samples = static_cast<double>(config.method.resamples);
    const bool simultaneous = config.scheme.has_value();
    const bool random = simultaneous && config.scheme->isRandom();
    const double c = config.schedule.c * config.probeLength;

    // A step along r is stable for a·rᵀHr < 2, and a cycle may well hold the worst direction.
    double stiffness = 2 * survey.curvature;
    if (simultaneous)
        stiffness += (random ? survey.secondDerivative : p * survey.curvature / 2) / samples;

    double scatter = config.algorithm->probes() ? survey.noise / c : survey.sigma;
    scatter *= std::sqrt(p * steps / samples) / 2;
    if (config.hasOneMeasurement()) {
        // The level makes a random walk, unless a cycle or a mirror cancels it.
        const double unpaid = config.scheme->mirror
                                  ? 2
                                  : (random ? steps / 4 : std::min(steps, config.scheme->period()));
        scatter += 4 * (survey.level + survey.secondDerivative * c * c) / c * std::sqrt(p * unpaid);
    }
    if (config.hasOneMeasurement() && random && !config.scheme->probes->law()->bounded)
        scatter *= 2; // A rare long probe reads a level far above the surveyed one.
    const double stride = 4 * survey.slope * (simultaneous ? std::sqrt(p) : 1);
    const double resistance =
        std::max({stiffness, stride / survey.length, scatter / survey.length});
    const double first = resistance > 0 && std::isfinite(resistance) ? 1 / resistance : 1;
    const DirectionKind& direction = directionRuleOf(config.method);
    if (config.algorithm->family == Family::SecondOrder && !direction.ignoresSize)
        return std::min(first * config.curvature, 0.5 / p);
    return direction.firstStep(first, 0.1 * survey.length / std::sqrt(p));
}

double chooseStep(const MethodConfig& config, const LossScales& survey, int halvings)
{
    const double a = chooseFirstStep(config, survey) *
                     std::pow(1 + config.schedule.offset, config.schedule.alpha);
    return roundToDigits(std::clamp(std::ldexp(a, -halvings), 1e-300, 1e300), 3);
}

/// Whether a trial at this multiple of the step size stays in hand and makes headway.
bool passesTrial(PlannedMethod method, double factor, const std::stop_token& stop)
{
    MethodConfig& config = method.config;
    constexpr std::int64_t fewestSteps = 5; // One step that descends can still be unstable.
    const auto affordable = static_cast<std::int64_t>(2e6 / config.work());
    const std::size_t trials = affordable < fewestSteps ? lanes : 16;
    config.schedule.a *= factor;
    Batch batch(method, {.seed = -1, .count = method.isRandom() ? trials : 1}); // No user's seed.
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
        if (state.ending(k) == Ending::Overflow || state.ending(k) == Ending::Runaway)
            return false;
        const double loss = landscape.loss->at(state.iterate().point(k));
        losses.push_back(std::isnan(loss) ? infinity : loss);
        const double atStart = landscape.loss->at(starts.point(k));
        startLosses.push_back(std::isnan(atStart) ? -infinity : atStart);
    }
    return spreadOf(losses).median < quantile(startLosses, 0.5);
}

} // namespace

LossScales lossScalesOf(const Landscape& landscape, const std::stop_token& stop)
{
    const Loss& loss = *landscape.loss;
    const std::vector<Vector> normals = fixedNormalVectors(12, landscape.dimension);
    // Gains that suit the hardest of a few scattered starts suit most of the rest.
    const Cohort sample{.seed = -1, .count = landscape.scatter.empty() ? 1U : 8U};
    const Block starts = landscape.startsOf(sample);
    const bool aims = landscape.hasOptimum() && !landscape.startsAtOptimum;
    LossScales survey{.length = 0};
    for (std::size_t k = 0; k < sample.count; ++k) {
        const Vector start = starts.point(k);
        const Vector way =
            aims ? plusScaled(landscape.nearestMinimiser(start), -1, start) : Vector(start.size());
        survey.length = std::max(survey.length, aims ? norm(way) : std::max(1.0, norm(start)));
        survey.slope = std::max(survey.slope, finiteOrZero(norm(loss.gradientAt(start))));
        for (const double fraction : {0.0, 0.3, 0.7, 1.0}) {
            throwIfStopped(stop);
            surveyAround(plusScaled(start, fraction, way), loss, normals, survey);
        }
    }
    // Below this, a curvature is only the rounding of the differences.
    if (survey.curvature < 1e-6 * (survey.slope + survey.level / survey.length) / survey.length)
        survey.curvature = survey.secondDerivative = survey.thirdDerivative = 0;
    const Vector start = landscape.toUserUnits(landscape.start);
    const double variance = landscape.noise->variance(dot(start, start));
    survey.sigma = landscape.sigma;
    survey.noise = landscape.sigma * (std::isfinite(variance) ? std::sqrt(variance) : 10);
    if (landscape.noiseKind->nature == NoiseNature::Proportional)
        survey.noise *= survey.level;
    return survey;
}

Schedule givenSchedule(const MethodConfig& config)
{
    Schedule schedule{.offset = roundToDigits(0.1 * static_cast<double>(config.iterations), 2)};
    for (const GainKey& key : gainKeys())
        schedule.*key.value = (config.method.gains.*key.given).value_or(schedule.*key.value);
    return schedule;
}

ChosenGains chooseSchedule(PlannedMethod method, const LossScales& survey,
                           const std::stop_token& stop)
{
    MethodConfig& config = method.config;
    Schedule& schedule = config.schedule;
    schedule = givenSchedule(config);
    const Gains& given = config.method.gains;
    schedule.c = given.c.value_or(roundToDigits(chooseProbe(config, survey), 2));
    if (given.a)
        return {schedule};
    // A trial at twice the size leaves a margin, but near instability it can pass by luck alone.
    for (int halvings = 0; halvings < 8; ++halvings) {
        schedule.a = chooseStep(config, survey, halvings);
        if (passesTrial(method, 2, stop) && passesTrial(method, 1, stop))
            return {schedule};
    }
    // No size helps: the start is a minimum, or the method cannot converge.
    schedule.a = chooseStep(config, survey, 2);
    return {schedule, false};
}

} // namespace perturblab
