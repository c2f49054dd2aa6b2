#include "core/method/method_config.h"

#include "core/method/measured_gains.h"

namespace perturblab {

void MethodConfig::fitToBudget()
{
    measuresGains = perturblab::measuresGains(method);
    cost = measurementsPerIteration(method, static_cast<std::int64_t>(domain->dimension));
    setUpCost = measurementsToSetUp(method);
    gainIterations = iterations = (budget - setUpCost) / cost;
}

bool MethodConfig::drawsNumbers() const
{
    return scheme ? scheme->isRandom() || scheme->reshuffle : measuresGains || algorithm->draws;
}

double MethodConfig::work() const
{
    const auto p = static_cast<double>(domain->dimension);
    const double algebra = algorithm->algebra == nullptr ? 0 : algorithm->algebra(p);
    return static_cast<double>(cost) * (10 * p + 20 + workToSimulate) +
           static_cast<double>(method.resamples) * algebra;
}

double MethodConfig::bytesPerReplication() const
{
    constexpr double scalars = 100; // Streams, draws made ahead, values and counts.
    return sizeof(double) *
           (algorithm->vectorsKept(*this) * static_cast<double>(domain->dimension) + scalars);
}

std::int64_t measurementsPerIteration(const Method& method, std::int64_t dimension)
{
    return algorithmOf(method).measurements(dimension, method) * method.resamples +
           (method.blocking ? 1 : 0);
}

bool measuresGains(const Method& method)
{
    return areFromMeasurements(method.gains) && needsScales(method);
}

bool needsScales(const Method& method)
{
    const AlgorithmKind& algorithm = algorithmOf(method);
    return algorithm.takesGains() &&
           (!method.gains.a || !method.gains.c || algorithm.family == Family::SecondOrder);
}

std::int64_t measurementsToSetUp(const Method& method)
{
    // Blocking measures the start, to compare the first step with it.
    return (measuresGains(method) ? MeasuredGains::cost : 0) + (method.blocking ? 1 : 0);
}

MethodConfig makeMethodConfig(const Method& method, const Domain& domain, std::int64_t budget)
{
    MethodConfig config{.method = method,
                        .algorithm = &algorithmOf(method),
                        .domain = std::make_shared<Domain>(domain),
                        .problemSize = norm(domain.start) + norm(domain.scatter)};
    if (config.algorithm->rule) {
        config.scheme = makeDirectionScheme(method, *config.algorithm->rule, domain.dimension);
        config.probeLength = std::sqrt(config.scheme->probes->meanSquare());
    }
    // A one-sided difference needs the whole step on its one side.
    for (const double step : domain.step)
        config.leastWidth = std::max(config.leastWidth, step / config.probeLength /
                                                            (config.algorithm->oneSided ? 1 : 2));
    config.budget = budget;
    config.fitToBudget();
    return config;
}

} // namespace perturblab
