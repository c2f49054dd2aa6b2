#include "core/method/recipe.h"

namespace perturblab {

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

std::int64_t measurementsToSetUp(const Method& method)
{
    return method.blocking ? 1 : 0; // The start, which the first step is held against.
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
    recipe.cost = measurementsPerIteration(method, static_cast<std::int64_t>(domain.dimension));
    recipe.setUp = measurementsToSetUp(method);
    recipe.iterations = (budget - recipe.setUp) / recipe.cost;
    return recipe;
}

} // namespace perturblab
