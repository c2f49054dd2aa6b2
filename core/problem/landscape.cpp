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

bool Landscape::contains(VectorView x) const
{
    for (std::size_t i = 0; i < dimension; ++i)
        if (x[i] < lower[i] || x[i] > upper[i])
            return false;
    return true;
}

Vector Landscape::clipped(Vector x) const
{
    for (std::size_t i = 0; i < dimension; ++i)
        x[i] = std::clamp(x[i], lower[i], upper[i]);
    return x;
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

Vector perCoordinate(const Vector& values, std::size_t dimension, double byDefault)
{
    return values.size() == dimension ? values
                                      : Vector(dimension, values.empty() ? byDefault : values[0]);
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

Vector startOf(const Problem& problem)
{
    Vector start = perCoordinate(problem.start, problem.dimension, 1);
    if (!problem.start.empty())
        return start;
    const LossKind* kind = findIn(lossCatalogue(), problem.loss);
    const Vector lower = perCoordinate(problem.lower, start.size(), -infinity);
    const Vector upper = perCoordinate(problem.upper, start.size(), infinity);
    for (std::size_t i = 0; i < start.size(); ++i) {
        if (kind != nullptr)
            start[i] = kind->startPattern[i % kind->startPattern.size()];
        start[i] = std::min(std::max(start[i], lower[i]), upper[i]);
    }
    return start;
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
    const auto dimension = static_cast<std::size_t>(problem.dimension);
    Landscape landscape{.dimension = dimension,
                        .loss = lossOf(problem),
                        .noise = noise.make(problem.parameters),
                        .noiseKind = &noise,
                        .sigma = problem.sigma,
                        .start = startOf(problem),
                        .lower = perCoordinate(problem.lower, dimension, -infinity),
                        .upper = perCoordinate(problem.upper, dimension, infinity)};
    const auto finite = [](double bound) { return std::isfinite(bound); };
    landscape.bounded = std::ranges::any_of(landscape.lower, finite) ||
                        std::ranges::any_of(landscape.upper, finite);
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
