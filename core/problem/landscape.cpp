#include "core/problem/landscape.h"

#include "core/formula/formula.h"
#include "core/problem/units.h"

namespace perturblab {
namespace {

/// Of the copies of a minimiser's coordinate i that lie within the bounds, the nearest to x. If
/// there is none, the result is out of bounds.
double nearestCopy(double x, double coordinate, const Landscape& landscape, std::size_t i)
{
    const double period = landscape.periods[i];
    const double least = std::ceil((landscape.lower[i] - coordinate) / period);
    const double most = std::floor((landscape.upper[i] - coordinate) / period);
    return coordinate +
           period * std::min(std::max(std::rint((x - coordinate) / period), least), most);
}

Vector copyNearest(VectorView x, Vector point, const Landscape& landscape)
{
    for (std::size_t i = 0; i < landscape.periods.size(); ++i)
        point[i] = nearestCopy(x[i], point[i], landscape, i);
    return point;
}

void locateOptimum(Landscape& landscape, const Problem& problem, const std::stop_token& stop)
{
    if (!problem.optimum.empty()) {
        landscape.minimisers = {perCoordinate(problem.optimum, landscape.dimension, 0)};
        landscape.source = OptimumSource::Given;
        return;
    }
    std::vector<Vector> known;
    const LossKind* kind = findIn(lossCatalogue(), problem.loss);
    if (kind != nullptr)
        known = kind->minimisers(landscape.dimension);
    if (kind != nullptr && kind->period < infinity) {
        landscape.periods.assign(landscape.dimension, kind->period);
        for (Vector& minimiser : known)
            minimiser = copyNearest(landscape.start, minimiser, landscape);
        std::ranges::sort(known, {}, [&](const Vector& x) { return distance(x, landscape.start); });
    }
    for (const Vector& minimiser : known)
        if (landscape.contains(minimiser))
            landscape.minimisers.push_back(minimiser);
    if (landscape.hasOptimum()) {
        landscape.source = OptimumSource::ClosedForm;
        return;
    }
    landscape.periods.clear();
    // The search works best when the coordinates have similar scales.
    const Landscape inUnits = inUnitsOf(problem.scale, landscape);
    for (Vector& hint : known)
        hint = inUnits.toMethodUnits(hint);
    for (Vector& minimiser : estimateMinimisers(inUnits, known, stop))
        landscape.minimisers.push_back(inUnits.toUserUnits(std::move(minimiser)));
    landscape.source = landscape.hasOptimum() ? OptimumSource::Estimated : OptimumSource::None;
}

} // namespace

std::shared_ptr<Landscape> Landscape::withoutNoise() const
{
    auto quiet = std::make_shared<Landscape>(*this);
    quiet->sigma = 0;
    quiet->simulates = false;
    return quiet;
}

Vector Landscape::nearestMinimiser(VectorView x) const
{
    const auto nearest = std::ranges::min_element(minimisers, {}, [&](const Vector& point) {
        return distance(copyNearest(x, point, *this), x);
    });
    return copyNearest(x, *nearest, *this);
}

void Landscape::squaredErrors(const Block& points, Packs& values) const
{
    if (!periods.empty()) {
        evaluateEachPoint(points, values, [this](VectorView x, std::size_t) {
            double least = infinity;
            for (const Vector& minimiser : minimisers) {
                double sum = 0;
                for (std::size_t i = 0; i < x.size(); ++i)
                    sum += std::pow(x[i] - nearestCopy(x[i], minimiser[i], *this, i), 2);
                least = std::min(least, sum);
            }
            return least;
        });
        // A diverged lane is NaN, and must be at infinity.
        forEachPack(values.size(), [&](std::size_t k) {
            values[k] = values[k] < infinity ? values[k] : broadcast(infinity);
        });
        return;
    }
    forEachPack(points.packs(), [&](std::size_t k) {
        const PackView x = points[k];
        Pack least = broadcast(hasOptimum() ? infinity : undefined);
        for (const Vector& minimiser : minimisers) {
            Pack sum{};
            for (std::size_t i = 0; i < x.size(); ++i)
                sum += (x[i] - minimiser[i]) * (x[i] - minimiser[i]);
            least = sum < least ? sum : least; // A diverged lane is NaN, and stays at infinity.
        }
        values[k] = least;
    });
}

Packs Landscape::divisorsOf(const Cohort& cohort) const
{
    Packs divisors(cohort.packs(), broadcast(divisor));
    if (scatter.empty())
        return divisors;
    squaredErrors(startsOf(cohort), divisors);
    forEachPack(divisors.size(), [&](std::size_t k) {
        divisors[k] = divisors[k] == 0 ? broadcast(1) : divisors[k];
    });
    return divisors;
}

void Landscape::updateStartDistances()
{
    size = norm(start) + norm(scatter);
    for (const Vector& minimiser : minimisers)
        size = std::max(size, norm(minimiser));
    if (!hasOptimum())
        return;
    const Vector error = plusScaled(start, -1, nearestMinimiser(start));
    divisor = dot(error, error) == 0 ? 1 : dot(error, error);
    startsAtOptimum = dot(error, error) == 0 && scatter.empty();
}

std::string Landscape::whyNoNoiseTheory() const
{
    if (simulates)
        return "needs noise that is added to the loss, and this is a simulation";
    if (sigma == 0)
        return "";
    if (noiseKind->nature != NoiseNature::Independent || !std::isfinite(noise->variance(0)))
        return "needs independent noise with mean 0 and a variance that does not follow the loss";
    return !unit.empty() && noise->variance(0) != noise->variance(1)
               ? "does not cover a scale with noise that depends on x"
               : "";
}

LossPointer lossOf(const Problem& problem)
{
    if (!problem.function && !problem.loss.empty())
        return lookUp(lossCatalogue(), problem.loss, "problem.loss")
            .make(problem.dimension, problem.parameters);
    const LossPointer given =
        problem.function ? makeCallableLoss(problem.function)
                         : makeFormulaLoss(problem.formula, problem.dimension, problem.names);
    return problem.maximise ? makeNegatedLoss(given) : given;
}

Landscape makeLandscapeWithoutOptimum(const Problem& problem)
{
    const NoiseKind& noise = lookUp(noiseCatalogue(), problem.noise, "problem.noise");
    Landscape landscape{
        domainOf(problem), lossOf(problem),      noise.make(problem.parameters), &noise,
        problem.sigma,     isSimulation(problem)};
    landscape.lossAtStart = landscape.loss->at(landscape.start);
    landscape.updateStartDistances();
    return landscape;
}

Landscape makeLandscape(const Problem& problem, const std::stop_token& stop)
{
    Landscape landscape = makeLandscapeWithoutOptimum(problem);
    locateOptimum(landscape, problem, stop);
    landscape.updateStartDistances();
    if (landscape.hasOptimum())
        landscape.minimum = landscape.loss->at(landscape.nearestMinimiser(landscape.start));
    return landscape;
}

} // namespace perturblab
