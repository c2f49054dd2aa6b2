#include "core/analysis/noise_profile.h"

#include "core/problem/simulated_objective.h"

namespace perturblab {

NoiseProfile noiseProfileOf(const PlanPointer& plan, std::size_t coordinate, bool throughStart,
                            bool sharedNoise)
{
    constexpr std::size_t points = 81;
    const Landscape& truth = *plan->truth;
    const Vector optimum = truth.hasOptimum() ? truth.nearestMinimiser(truth.start) : truth.start;
    const auto [low, high] = std::minmax(truth.start[coordinate], optimum[coordinate]);
    const double margin = high > low ? 1.5 * (high - low) : std::max(std::abs(low), 1.0);
    // It keeps short of a bound, where the loss is often steep, unless the start lies there.
    const double from = std::max(low - margin, low - 0.85 * (low - truth.lower[coordinate]));
    const double to = std::min(high + margin, truth.upper[coordinate]);

    const Cohort cohort{.seed = plan->experiment.seed, .count = 6};
    const Block centre = truth.startsOf(cohort);
    NoiseProfile profile{.plan = plan, .coordinate = coordinate, .measured = Table(cohort.count)};
    Round round(cohort.packs(), truth.dimension);
    Vector x = throughStart ? truth.start : optimum;
    for (Probe& probe : round.open(points)) {
        x[coordinate] = std::lerp(from, to, static_cast<double>(profile.x.size()) / (points - 1));
        profile.x.push_back(x[coordinate]);
        profile.loss.push_back(truth.loss->at(x));
        probe.centre = &centre;
        probe.points = centre;
        for (std::size_t k = 0; k < cohort.count; ++k)
            probe.points.setPoint(k, x);
    }
    SimulatedObjective(truth, sharedNoise, cohort).measure(round);
    for (const Probe& probe : round.probes())
        for (std::size_t k = 0; k < cohort.count; ++k)
            profile.measured[k].push_back(laneOf(probe.values, k));
    return profile;
}

} // namespace perturblab
