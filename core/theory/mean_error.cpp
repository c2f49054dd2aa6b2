#include "core/theory/mean_error.h"

#include "core/base/parallel.h"
#include "core/engine/statistics.h"

namespace perturblab {

MeanErrors meanErrors(const PlannedMethod& method, std::int64_t seed, std::size_t replications,
                      const std::stop_token& stop)
{
    const MethodConfig& config = method.config;
    const std::size_t p = config.domain->dimension;
    const double work =
        (static_cast<double>(p * p + 500) + (config.scheme ? 0 : config.workToSimulate)) *
        static_cast<double>(directionStepsOf(config).iterations * config.method.resamples);
    const std::size_t wanted = config.drawsNumbers() ? std::min<std::size_t>(replications, 50) : 1;
    MeanErrors errors{.replications = static_cast<std::size_t>(
                          std::clamp(3e8 / work, 1.0, static_cast<double>(wanted)))};
    std::vector<RunningNorms> sums;
    for (std::size_t k = 0; k < errors.replications; ++k)
        sums.push_back(runningNorms(method, {seed, k}, stop));
    errors.blockSize = sums[0].blockSize;

    const std::size_t last = sums[0].norms.size() - 1;
    const double period =
        config.scheme ? config.scheme->period()
                      : config.algorithm->learntCycle.value_or(LearntCycle()).firstLength(config);
    errors.cancels =
        period > 0 && period <= static_cast<double>(last) && method.conditions->identity();
    const auto normAt = [&](const RunningNorms& sum, std::size_t n) {
        const std::size_t window =
            std::min(n, errors.cancels ? static_cast<std::size_t>(period) : 2 + n / 16);
        const VectorView recent = VectorView(sum.norms).first(n + 1).last(window);
        return (errors.cancels ? std::ranges::max(recent)
                               : norm(recent) / std::sqrt(static_cast<double>(window))) /
               static_cast<double>(n);
    };
    if (method.conditions && std::isnan(method.conditions->identityError))
        errors.singleRuns.resize(std::min<std::size_t>(sums.size(), 3));
    for (std::size_t n = 1; n <= last; n = n == last ? n + 1 : std::min(last, n + 1 + n / 25)) {
        Vector values;
        for (const RunningNorms& sum : sums)
            values.push_back(normAt(sum, n));
        for (std::size_t k = 0; k < errors.singleRuns.size(); ++k)
            errors.singleRuns[k].push_back(sums[k].norms[n] / static_cast<double>(n));
        const Statistics spread = statisticsOf(values);
        errors.steps.push_back(static_cast<double>(n));
        errors.median.push_back(spread.median);
        errors.low.push_back(spread.q10);
        errors.high.push_back(spread.q90);
    }
    return errors;
}

Vector meanMove(const DirectionScheme& scheme, const Cohort& replication, std::int64_t steps,
                const std::stop_token& stop)
{
    const auto count = scheme.isRandom()
                           ? steps
                           : std::llround(std::min(scheme.period(), static_cast<double>(steps)));
    Directions directions(scheme, replication);
    Vector sum(scheme.dimension);
    for (std::int64_t n = 0; n < count; ++n) {
        throwIfStopped(stop);
        directions.next();
        addScaled(sum, 1, directions.move().point(0));
    }
    return scaled(1 / static_cast<double>(count), sum);
}

} // namespace perturblab
