#include "core/problem/domain.h"

#include "core/loss/loss.h"

namespace perturblab {
namespace {

Range ownBoundsOf(const Problem& problem)
{
    const LossKind* kind = findIn(lossCatalogue(), problem.loss);
    return kind == nullptr ? Range() : kind->bounds;
}

} // namespace

bool Domain::contains(VectorView x) const
{
    for (std::size_t i = 0; i < dimension; ++i)
        if (x[i] < lower[i] || x[i] > upper[i])
            return false;
    return true;
}

Vector Domain::clipped(Vector x) const
{
    for (std::size_t i = 0; i < dimension; ++i)
        x[i] = std::clamp(x[i], lower[i], upper[i]);
    return x;
}

void Domain::clipAll(Block& points) const
{
    forEachPack(points.packs(), [&](std::size_t k) {
        const PackRow x = points[k];
        for (std::size_t i = 0; i < x.size(); ++i)
            x[i] = clip(x[i], broadcast(lower[i]), broadcast(upper[i]));
    });
}

double Domain::folded(std::size_t i, double x) const
{
    if (!(x < lower[i] || x > upper[i]))
        return x;
    const double width = upper[i] - lower[i];
    const double beyond = x < lower[i] ? lower[i] - x : x - upper[i];
    const double depth = width == 0 ? 0 : std::abs(std::remainder(beyond, 2 * width));
    return std::clamp(x < lower[i] ? lower[i] + depth : upper[i] - depth, lower[i], upper[i]);
}

void Domain::fold(VectorView x, Vector& within) const
{
    within.assign(x.begin(), x.end());
    for (std::size_t i = 0; bounded && i < dimension; ++i)
        within[i] = folded(i, x[i]);
}

Block Domain::startsOf(const Cohort& cohort) const
{
    Block starts(cohort.packs(), dimension);
    Streams streams = scatter.empty() ? Streams() : makeStreams(cohort, StreamPurpose::Start);
    forEachPack(streams.size(), [&](std::size_t k) {
        for (std::size_t i = 0; i < dimension; ++i) {
            const Pack low = broadcast(std::max(lower[i], start[i] - scatter[i]));
            const Pack high = broadcast(std::min(upper[i], start[i] + scatter[i]));
            starts[k][i] = clip(low + (high - low) * streams[k].uniform(), low, high);
        }
    });
    for (std::size_t k = 0; k < lanes * cohort.packs(); ++k) {
        if (k >= cohort.count)
            starts.setPoint(k, Vector(dimension, undefined));
        else if (scatter.empty())
            starts.setPoint(k, start);
    }
    return starts;
}

double Domain::firstReach(VectorView x) const
{
    double largest = 1;
    double narrowest = infinity;
    for (std::size_t i = 0; i < dimension; ++i) {
        largest = std::max(largest, std::abs(x[i]));
        if (lower[i] < upper[i])
            narrowest = std::min(narrowest, upper[i] - lower[i]);
    }
    return std::min(0.1 * largest, 0.25 * narrowest);
}

Vector Domain::toMethodUnits(Vector x) const
{
    for (std::size_t i = 0; i < unit.size() && !x.empty(); ++i)
        x[i] /= unit[i];
    return x;
}

Vector Domain::toUserUnits(Vector x) const
{
    for (std::size_t i = 0; i < unit.size(); ++i)
        x[i] *= unit[i];
    return x;
}

Vector perCoordinate(const Vector& values, std::size_t dimension, double byDefault)
{
    return values.size() == dimension ? values
                                      : Vector(dimension, values.empty() ? byDefault : values[0]);
}

Vector lowerOf(const Problem& problem)
{
    return perCoordinate(problem.lower, problem.dimension, ownBoundsOf(problem).low);
}

Vector upperOf(const Problem& problem)
{
    return perCoordinate(problem.upper, problem.dimension, ownBoundsOf(problem).high);
}

bool hasBounds(const Problem& problem)
{
    return !problem.lower.empty() || !problem.upper.empty() ||
           std::isfinite(ownBoundsOf(problem).low);
}

Vector startOf(const Problem& problem)
{
    Vector start = perCoordinate(problem.start, problem.dimension, 1);
    if (!problem.start.empty())
        return start;
    const LossKind* kind = findIn(lossCatalogue(), problem.loss);
    const Vector pattern =
        kind == nullptr ? Vector{1}
                        : (kind->memberStart == nullptr ? kind->startPattern
                                                        : kind->memberStart(problem.parameters));
    const Vector lower = lowerOf(problem);
    const Vector upper = upperOf(problem);
    for (std::size_t i = 0; i < start.size(); ++i)
        start[i] = std::min(std::max(pattern[i % pattern.size()], lower[i]), upper[i]);
    return start;
}

Domain domainOf(const Problem& problem)
{
    const auto dimension = static_cast<std::size_t>(problem.dimension);
    Domain domain{.dimension = dimension,
                  .start = startOf(problem),
                  .lower = lowerOf(problem),
                  .upper = upperOf(problem)};
    const auto finite = [](double bound) { return std::isfinite(bound); };
    domain.bounded =
        std::ranges::any_of(domain.lower, finite) || std::ranges::any_of(domain.upper, finite);
    const Vector scatter = perCoordinate(problem.scatter, dimension, 0);
    for (std::size_t i = 0; i < dimension && domain.scatter.empty(); ++i)
        if (scatter[i] > 0 && domain.lower[i] < domain.upper[i])
            domain.scatter = scatter;
    return domain;
}

} // namespace perturblab
