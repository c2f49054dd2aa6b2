#include "core/sequence/conditions.h"

#include "core/base/parallel.h"

namespace perturblab {
namespace {

/// The entries of the means of (r, d), for a scheme whose coordinates are alike and uncorrelated.
struct PairMoments {
    double move;          ///< E dᵢ
    double moveSquare;    ///< E dᵢ²
    double diagonal;      ///< E dᵢrᵢ
    double offDiagonal;   ///< E dᵢrⱼ
    double largestTriple; ///< An upper bound on |E dᵢrⱼrₖ|
};

PairMoments momentsOf(const CoordinateMoments& law, const DirectionScheme& scheme)
{
    const bool isScalar = scheme.dimension == 1;
    if (scheme.rule == MoveRule::Parallel)
        return {law.mean, law.second, law.second, isScalar ? 0 : law.mean * law.mean,
                std::abs(law.third) + std::abs(law.mean * law.second)};
    return {law.inverseMean, law.inverseSecond, 1, isScalar ? 0 : law.inverseMean * law.mean,
            std::abs(law.mean) + (isScalar ? 0 : std::abs(law.inverseMean * law.second))};
}

Conditions conditionsFromLaw(const CoordinateMoments& law, const DirectionScheme& scheme)
{
    const PairMoments moments = momentsOf(law, scheme);
    const double odd = scheme.mirror ? 0 : 1; // Mirroring cancels odd moments that exist.
    return {std::abs(moments.diagonal - 1) + std::abs(moments.offDiagonal),
            odd * std::abs(moments.move), odd * moments.largestTriple,
            law.bounded && std::isfinite(moments.moveSquare)};
}

/// Applies each mean to fixed random vectors (Freivalds' check), at O(p) a row instead of O(p³).
Conditions conditionsFromPeriod(const DirectionScheme& scheme, const std::stop_token& stop)
{
    const std::size_t p = scheme.dimension;
    const std::vector<Vector> test = fixedNormalVectors(2, p);
    const Vector u = scaled(1 / norm(test[0]), test[0]);
    const Vector v = scaled(1 / norm(test[1]), test[1]);
    const double rho = std::sqrt(scheme.probes->meanSquare());
    const double weight = 1 / scheme.period();
    Vector first(p);
    Vector second(p);
    Vector third(p);
    const auto visit = [&](const Vector& r, const Vector& d) {
        const double alongU = dot(r, u);
        addScaled(first, weight * rho, d);
        addScaled(second, weight * alongU, d);
        addScaled(third, weight * alongU * dot(r, v) / rho, d);
    };
    forEachPair(scheme, 0, static_cast<std::int64_t>(scheme.period()), visit, stop);
    return {distance(second, u), norm(first), norm(third), true};
}

ConditionCheck checkMean(const std::string& subject, const std::string& target, double error,
                         bool needed)
{
    if (std::isnan(error))
        return {false, needed, concat("mean of ", subject, " does not exist")};
    if (error < Conditions::tolerance)
        return {true, needed, concat("mean of ", subject, " is ", target)};
    const bool nearly = error < 0.01; // The cause may be a table typed with few digits.
    return {false, needed,
            concat("mean of ", subject, " is not ", target,
                   nearly ? concat(" (off by ", roundedText(error, 1), ")") : "")};
}

} // namespace

Conditions computeConditions(const DirectionScheme& scheme, const std::stop_token& stop)
{
    const std::optional<CoordinateMoments> law = scheme.probes->law();
    return law ? conditionsFromLaw(*law, scheme) : conditionsFromPeriod(scheme, stop);
}

std::vector<ConditionCheck> conditionChecks(const Conditions& conditions, bool oneMeasurement)
{
    return {checkMean("d rᵀ", "I", conditions.identityError, true),
            checkMean("d", "0", conditions.balanceError, oneMeasurement),
            checkMean("d ⊗ r ⊗ r", "0", conditions.symmetryError, false),
            {conditions.bounded, false,
             conditions.bounded ? "d and r are bounded" : "d or r is unbounded"}};
}

void forEachPair(const DirectionScheme& scheme, std::int64_t seed, std::int64_t count,
                 const std::function<void(const Vector&, const Vector&)>& visit,
                 const std::stop_token& stop)
{
    Directions directions(scheme, {.seed = seed});
    for (std::int64_t k = 0; k < count; ++k) {
        throwIfStopped(stop);
        directions.next();
        visit(directions.probe().point(0), directions.move().point(0));
    }
}

PairMeans pairMeans(const DirectionScheme& scheme, const std::stop_token& stop)
{
    const std::size_t p = scheme.dimension;
    if (const std::optional<CoordinateMoments> law = scheme.probes->law()) {
        const PairMoments moments = momentsOf(*law, scheme);
        PairMeans means{Matrix(p, p, moments.offDiagonal),
                        Matrix(p, p, moments.move * moments.move)};
        for (std::size_t i = 0; i < p; ++i) {
            means.moveProbe(i, i) = moments.diagonal;
            means.moveMove(i, i) = moments.moveSquare;
        }
        return means;
    }
    PairMeans means{Matrix(p, p), Matrix(p, p)};
    const double weight = 1 / scheme.period();
    const auto visit = [&](const Vector& r, const Vector& d) {
        for (std::size_t i = 0; i < p; ++i) {
            addScaled(means.moveProbe.row(i), weight * d[i], r);
            addScaled(means.moveMove.row(i), weight * d[i], d);
        }
    };
    forEachPair(scheme, 0, static_cast<std::int64_t>(scheme.period()), visit, stop);
    return means;
}

} // namespace perturblab
