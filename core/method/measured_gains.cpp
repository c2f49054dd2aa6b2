#include "core/method/measured_gains.h"

#include "core/method/direction_rule.h"

namespace perturblab {
namespace {

/// A second difference has an error of about 1.6σ, so at 20σ the curvature is good to a tenth.
constexpr double bendingOverNoise = 20;

/// The limits of a width, over the reach. Below the first, a second difference of a loss with no
/// noise begins to drown in rounding. The second is half the size of the start.
constexpr Range widthLimits{1e-3, 5};

double rootMeanSquare(const Vector& values)
{
    double size = 0;
    for (const double value : values)
        size = std::hypot(size, value); // Squares might overflow.
    return values.empty() ? 0 : size / std::sqrt(static_cast<double>(values.size()));
}

/// The method's own directions if it has any, since a cycle may hold the stiffest.
DirectionScheme pairingToSurvey(const MethodConfig& config)
{
    DirectionScheme scheme = config.scheme.value_or(
        makeDirectionScheme({}, MoveRule::Parallel, config.domain->dimension));
    scheme.mirror = false;
    return scheme;
}

} // namespace

MeasuredGains::MeasuredGains(const MethodConfig& config, const Cohort& cohort, const Block& starts)
    : config_(&config), directions_(pairingToSurvey(config), cohort, StreamPurpose::Gains),
      placement_(config, cohort), widths_(cohort.packs()), surveys_(cohort.count)
{
    for (std::size_t k = 0; k < cohort.count; ++k) {
        surveys_[k].reach = config.domain->firstReach(starts.point(k)) / config.probeLength;
        surveys_[k].width = surveys_[k].reach;
    }
}

void MeasuredGains::propose(const Block& x, Round& round)
{
    round.opensStep =
        isAtStart(); // Under shared noise, the pairs share the last draw at the start.
    if (isAtStart()) {
        round.openAt(x);
        return;
    }
    for (std::size_t k = 0; k < surveys_.size(); ++k)
        setLane(widths_, k, surveys_[k].width);
    directions_.next();
    const std::span<Probe> probes = round.open(2);
    placement_.set(x, widths_, alongRows(directions_.probe()));
    placement_.placePair(probes[0], probes[1], alongRows(directions_.probe()));
}

void MeasuredGains::absorb(const Round& round)
{
    for (std::size_t k = 0; k < surveys_.size(); ++k) {
        StartEstimates& survey = surveys_[k];
        const double y = laneOf(round.values(0), k);
        if (!isAtStart()) {
            absorbPair(survey, y, laneOf(round.values(1), k), laneOf(placement_.width(), k));
            continue;
        }
        // Welford's recurrence.
        const auto n = static_cast<double>(rounds_);
        const double deviation = y - survey.level;
        survey.level += deviation / (n + 1);
        survey.noise = std::hypot(survey.noise, deviation * std::sqrt(n / (n + 1) / (repeats - 1)));
        survey.centre = config_->method.sharedNoise ? y : survey.level;
    }
    ++rounds_;
    for (std::size_t k = 0; isDone() && k < surveys_.size(); ++k)
        chooseGains(surveys_[k]);
}

void MeasuredGains::absorbPair(StartEstimates& survey, double plus, double minus,
                               double width) const
{
    const double bending = (plus - survey.centre) + (minus - survey.centre);
    if (!std::isfinite(bending)) {
        survey.width = width / 10;
    } else if (rounds_ >= repeats + widthPairs) {
        survey.slopes.push_back((plus - minus) / (2 * width));
        survey.curvatures.push_back(bending / (width * width));
    } else {
        // Bending grows as the square of the width. Below 2σ it is only known to be small.
        const double noise = config_->method.sharedNoise ? 0 : survey.noise;
        const double growth =
            noise == 0
                ? 0
                : std::sqrt(bendingOverNoise * noise / std::max(std::abs(bending), 2 * noise));
        survey.width = std::clamp(width * growth, widthLimits.low * survey.reach,
                                  widthLimits.high * survey.reach);
    }
}

void MeasuredGains::chooseGains(StartEstimates& survey) const
{
    const MethodConfig& config = *config_;
    const Gains& given = config.method.gains;
    const bool one = config.hasOneMeasurement();
    const auto p = static_cast<double>(config.domain->dimension);
    const double squaredLength = config.probeLength * config.probeLength;
    const double curvature = rootMeanSquare(survey.curvatures);
    const double slope = rootMeanSquare(survey.slopes);

    // One measurement divides the level of the loss by c, so it needs wide probes.
    survey.c = given.c.value_or(one ? widthLimits.high * survey.reach : survey.width);
    const double bending = curvature * survey.c * survey.c;
    survey.ceiling =
        survey.level + 4 * survey.noise + 2 * bending + (one ? 3 * slope * survey.c : 0);

    // The first step goes to the lowest point along a typical direction, unless that is further
    // than the widest probe. Differences along every axis scatter less, and can go further.
    double stride = slope;
    if (one)
        stride += (std::abs(survey.level) + bending) / survey.c *
                  std::sqrt(static_cast<double>(config.iterations));
    survey.curvature =
        std::max(curvature, stride / (widthLimits.high * survey.reach)) / squaredLength;
    const double samples = static_cast<double>(config.method.resamples) * (config.scheme ? 1 : p);
    double first = survey.curvature > 0 ? std::sqrt(std::min(samples, p)) / survey.curvature : 0;
    if (config.algorithm->family == Family::SecondOrder)
        first = 0.5 / p; // Its steps are divided by the curvature already.
    first = directionRuleOf(config.method).firstStep(first, survey.reach * config.probeLength);
    survey.a = given.a.value_or(first * config.schedule.stepDivisor(0));
}

} // namespace perturblab
