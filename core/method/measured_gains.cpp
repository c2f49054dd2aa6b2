#include "core/method/measured_gains.h"

#include "core/method/direction_rule.h"

namespace perturblab {
namespace {

/// The bending y⁺ + y⁻ − 2y has an error of about 1.6σ, since y is a mean of several measurements.
/// So at 20σ the curvature is good to a tenth.
constexpr double bendingOverNoise = 20;

/// The limits of a probe width, as multiples of StartEstimates::reach. Below the lower one,
/// rounding spoils a second difference. The reach is usually a tenth of the start's largest
/// coordinate, so the upper one is half of that coordinate.
constexpr Range widthLimits{1e-3, 5};

double rootMeanSquare(const Vector& values)
{
    double size = 0;
    for (const double value : values)
        size = std::hypot(size, value); // Squares might overflow.
    return values.empty() ? 0 : size / std::sqrt(static_cast<double>(values.size()));
}

/// Uses the method's own directions if it has any, since its cycle may include the
/// direction of greatest curvature.
DirectionScheme schemeForMeasuring(const MethodConfig& config)
{
    DirectionScheme scheme = config.scheme.value_or(
        makeDirectionScheme({}, MoveRule::Parallel, config.domain->dimension));
    scheme.mirror = false;
    return scheme;
}

} // namespace

MeasuredGains::MeasuredGains(const MethodConfig& config, const Cohort& cohort, const Block& starts)
    : config_(&config), directions_(schemeForMeasuring(config), cohort, StreamPurpose::Gains),
      placement_(config, cohort), widths_(cohort.packs()), estimates_(cohort.count)
{
    for (std::size_t k = 0; k < cohort.count; ++k) {
        estimates_[k].reach = config.domain->firstReach(starts.point(k)) / config.probeLength;
        estimates_[k].width = estimates_[k].reach;
    }
}

void MeasuredGains::propose(const Block& x, Round& round)
{
    // Under shared noise, the probes reuse the noise of the last measurement of the start.
    round.opensStep = isAtStart();
    if (isAtStart()) {
        round.openAt(x);
        return;
    }
    for (std::size_t k = 0; k < estimates_.size(); ++k)
        setLane(widths_, k, estimates_[k].width);
    directions_.next();
    const std::span<Probe> probes = round.open(2);
    placement_.set(x, widths_, alongRows(directions_.probe()));
    placement_.placePair(probes[0], probes[1], alongRows(directions_.probe()));
}

void MeasuredGains::absorb(const Round& round)
{
    for (std::size_t k = 0; k < estimates_.size(); ++k) {
        StartEstimates& found = estimates_[k];
        const double y = laneOf(round.values(0), k);
        if (!isAtStart()) {
            absorbPair(found, y, laneOf(round.values(1), k), laneOf(placement_.width(), k));
            continue;
        }
        // Welford's recurrence.
        const auto n = static_cast<double>(rounds_);
        const double deviation = y - found.level;
        found.level += deviation / (n + 1);
        found.noise = std::hypot(found.noise, deviation * std::sqrt(n / (n + 1) / (repeats - 1)));
        found.centre = config_->method.sharedNoise ? y : found.level;
    }
    ++rounds_;
    for (std::size_t k = 0; isDone() && k < estimates_.size(); ++k)
        chooseGains(estimates_[k]);
}

void MeasuredGains::absorbPair(StartEstimates& found, double plus, double minus, double width) const
{
    const double bending = (plus - found.centre) + (minus - found.centre);
    if (!std::isfinite(bending)) {
        found.width = width / 10;
    } else if (rounds_ >= repeats + widthPairs) {
        found.slopes.push_back((plus - minus) / (2 * width));
        found.curvatures.push_back(bending / (width * width));
    } else {
        // Bending grows as the square of the width. Below 2σ it is only known to be small.
        const double noise = config_->method.sharedNoise ? 0 : found.noise;
        const double growth =
            noise == 0
                ? 0
                : std::sqrt(bendingOverNoise * noise / std::max(std::abs(bending), 2 * noise));
        found.width = std::clamp(width * growth, widthLimits.low * found.reach,
                                 widthLimits.high * found.reach);
    }
}

void MeasuredGains::chooseGains(StartEstimates& found) const
{
    const MethodConfig& config = *config_;
    const Gains& given = config.method.gains;
    const bool hasOneMeasurement = config.hasOneMeasurement();
    const auto p = static_cast<double>(config.domain->dimension);
    const double squaredLength = config.probeLength * config.probeLength;
    const double curvature = rootMeanSquare(found.curvatures);
    const double slope = rootMeanSquare(found.slopes);

    // A one-measurement estimate divides the loss itself by c, so it needs wide probes.
    found.c = given.c.value_or(hasOneMeasurement ? widthLimits.high * found.reach : found.width);
    const double bending = curvature * found.c * found.c;
    found.ceiling =
        found.level + 4 * found.noise + 2 * bending + (hasOneMeasurement ? 3 * slope * found.c : 0);

    // The first step goes to the lowest point along a typical direction, unless that is further
    // than the widest probe.
    double estimateSize = slope;
    if (hasOneMeasurement)
        estimateSize += (std::abs(found.level) + bending) / found.c *
                        std::sqrt(static_cast<double>(config.iterations));
    found.curvature =
        std::max(curvature, estimateSize / (widthLimits.high * found.reach)) / squaredLength;
    // An estimate from more directions varies less, and so allows a longer step.
    const double samples = static_cast<double>(config.method.resamples) * (config.scheme ? 1 : p);
    double firstStep = found.curvature > 0 ? std::sqrt(std::min(samples, p)) / found.curvature : 0;
    if (config.algorithm->family == Family::SecondOrder)
        firstStep = 0.5 / p; // Its steps are divided by the curvature already.
    firstStep =
        directionRuleOf(config.method).firstStep(firstStep, found.reach * config.probeLength);
    found.a = given.a.value_or(firstStep * config.schedule.stepDivisor(0));
}

} // namespace perturblab
