#include "core/problem/landscape.h"

#include "core/problem/formula.h"
#include "core/problem/minimisers.h"

namespace perturblab {
namespace {

void locateOptimum(Landscape& landscape, const Problem& problem, const std::stop_token& stop)
{
    if (!problem.optimum.empty()) {
        landscape.minimisers = {perCoordinate(problem.optimum, landscape.dimension, 0)};
        landscape.source = OptimumSource::Given;
        return;
    }
    std::vector<Vector> known;
    if (const LossKind* kind = findIn(lossCatalogue(), problem.loss))
        known = kind->minimisers(landscape.dimension);
    for (const Vector& minimiser : known)
        if (landscape.contains(minimiser))
            landscape.minimisers.push_back(minimiser);
    if (landscape.hasOptimum()) {
        landscape.source = OptimumSource::ClosedForm;
        return;
    }
    landscape.minimisers = estimateMinimisers(landscape, known, stop);
    landscape.source = landscape.hasOptimum() ? OptimumSource::Estimated : OptimumSource::None;
}

} // namespace

const Vector& Landscape::nearestMinimiser(VectorView x) const
{
    return *std::ranges::min_element(minimisers, {},
                                     [&](const Vector& point) { return distance(point, x); });
}

void Landscape::nmse(const Block& points, Packs& values) const
{
    forEachPack(points.packs(), [&](std::size_t k) {
        const PackView x = points[k];
        Pack least = broadcast(hasOptimum() ? infinity : undefined);
        for (const Vector& minimiser : minimisers) {
            Pack sum{};
            for (std::size_t i = 0; i < x.size(); ++i)
                sum += (x[i] - minimiser[i]) * (x[i] - minimiser[i]);
            least = sum < least ? sum : least; // A diverged lane is NaN, and stays at infinity.
        }
        values[k] = least / divisor;
    });
}

LossPointer lossOf(const Problem& problem)
{
    if (problem.function)
        return makeCallableLoss(problem.function);
    if (problem.loss.empty())
        return makeFormulaLoss(problem.formula, problem.dimension);
    return lookUp(lossCatalogue(), problem.loss, "problem.loss")
        .make(problem.dimension, problem.parameters);
}

std::vector<Parameter> ownParameters(const Problem& problem)
{
    std::vector<Parameter> parameters;
    if (const LossKind* kind = findIn(lossCatalogue(), problem.loss))
        parameters = kind->entry.parameters;
    if (const NoiseKind* kind = findIn(noiseCatalogue(), problem.noise))
        std::ranges::copy(kind->entry.parameters, std::back_inserter(parameters));
    return parameters;
}

Landscape makeLandscape(const Problem& problem, const std::stop_token& stop)
{
    const NoiseKind& noise = lookUp(noiseCatalogue(), problem.noise, "problem.noise");
    Landscape landscape{domainOf(problem), lossOf(problem), noise.make(problem.parameters), &noise,
                        problem.sigma};
    landscape.lossAtStart = landscape.loss->at(landscape.start);
    locateOptimum(landscape, problem, stop);
    landscape.size = norm(landscape.start);
    for (const Vector& minimiser : landscape.minimisers)
        landscape.size = std::max(landscape.size, norm(minimiser));
    if (landscape.hasOptimum()) {
        const Vector& nearest = landscape.nearestMinimiser(landscape.start);
        const Vector error = along(landscape.start, -1, nearest);
        landscape.minimum = landscape.loss->at(nearest);
        landscape.startsAtOptimum = dot(error, error) == 0;
        landscape.divisor = landscape.startsAtOptimum ? 1 : dot(error, error);
    }
    return landscape;
}

} // namespace perturblab
