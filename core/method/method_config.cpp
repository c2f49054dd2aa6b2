#include "core/method/method_config.h"

#include "core/method/measured_gains.h"

namespace perturblab {

void Recipe::fitToBudget()
{
    measuresGains = perturblab::measuresGains(method);
    cost = measurementsPerIteration(method, static_cast<std::int64_t>(domain->dimension));
    setUp = measurementsToSetUp(method);
    iterations = (budget - setUp) / cost;
}

bool Recipe::drawsNumbers() const
{
    return pairing ? pairing->isRandom() || pairing->reshuffle : measuresGains || algorithm->draws;
}

double Recipe::work() const
{
    const auto p = static_cast<double>(domain->dimension);
    const double algebra = algorithm->algebra == nullptr ? 0 : algorithm->algebra(p);
    return static_cast<double>(cost) * (10 * p + 20) +
           static_cast<double>(method.resamples) * algebra;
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
    // Blocking measures the start, which the first step is held against.
    return (measuresGains(method) ? MeasuredGains::cost : 0) + (method.blocking ? 1 : 0);
}

Recipe makeRecipe(const Method& method, const Domain& domain, std::int64_t budget)
{
    Recipe recipe{.method = method,
                  .algorithm = &algorithmOf(method),
                  .domain = std::make_shared<Domain>(domain),
                  .problemSize = norm(domain.start) + norm(domain.scatter)};
    if (recipe.algorithm->rule) {
        recipe.pairing = makePairing(method, *recipe.algorithm->rule, domain.dimension);
        recipe.probeLength = std::sqrt(recipe.pairing->probes->meanSquare());
    }
    recipe.budget = budget;
    recipe.fitToBudget();
    return recipe;
}

} // namespace perturblab
