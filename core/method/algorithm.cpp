#include "core/method/algorithm.h"

#include "core/method/newton.h"

namespace perturblab {
namespace {

/// ĝ = (y⁺ − y⁻)/(2c) · d, or y⁺/c · d. Spall (1992); Kushner and Clark (1978).
class SimultaneousEstimator {
public:
    SimultaneousEstimator(const Recipe& recipe, const Cohort& cohort)
        : directions_(*recipe.pairing, cohort),
          sides_(static_cast<double>(recipe.method.measurements)), plus_(cohort.packs()),
          minus_(cohort.packs())
    {
    }

    void operator()(const Block& x, double c, Meter& meter, Block& estimate)
    {
        directions_.next();
        const Block& r = directions_.probe();
        const Block& d = directions_.move();
        meter.aim(x, r, c);
        meter.noteDirections(r, d);
        meter.probe(r, +1, plus_);
        if (sides_ == 2)
            meter.probe(r, -1, minus_);
        forEachPack(x.packs(), [&](std::size_t k) {
            const Pack slope = (plus_[k] - minus_[k]) / (sides_ * meter.width()[k]);
            const PackView move = d[k];
            const PackRow g = estimate[k];
            for (std::size_t i = 0; i < g.size(); ++i)
                g[i] = slope * move[i];
        });
    }

private:
    Directions directions_;
    double sides_;
    Packs plus_;
    Packs minus_; ///< Stays 0 with one measurement.
};

/// Differences along each axis. Kiefer and Wolfowitz (1952); Blum (1954).
template <bool Central>
class AxisEstimator {
public:
    AxisEstimator(const Recipe& recipe, const Cohort& cohort)
        : axis_(cohort.packs(), recipe.landscape->dimension),
          everyAxis_(Central ? 0 : cohort.packs(), recipe.landscape->dimension, 1),
          plus_(cohort.packs()), minus_(cohort.packs())
    {
    }

    void operator()(const Block& x, double c, Meter& meter, Block& estimate)
    {
        if constexpr (!Central) {
            meter.aim(x, everyAxis_, c);
            meter.probe(axis_, 0, minus_);
        }
        for (std::size_t i = 0; i < x.dimension(); ++i) {
            forEachPack(x.packs(), [&](std::size_t k) { axis_[k][i] = broadcast(1); });
            if constexpr (Central)
                meter.aim(x, axis_, c);
            meter.probe(axis_, +1, plus_);
            if constexpr (Central)
                meter.probe(axis_, -1, minus_);
            forEachPack(x.packs(), [&](std::size_t k) {
                estimate[k][i] = (plus_[k] - minus_[k]) / ((Central ? 2 : 1) * meter.width()[k]);
                axis_[k][i] = Pack{};
            });
        }
    }

private:
    Block axis_;
    Block everyAxis_;
    Packs plus_;
    Packs minus_;
};

Estimator makeExactEstimator(const Recipe& /*recipe*/, const Cohort& /*cohort*/)
{
    return [](const Block& x, double /*c*/, Meter& meter, Block& estimate) {
        meter.measureGradient(x, estimate);
    };
}

template <typename Kind>
Estimator makeEstimatorOf(const Recipe& recipe, const Cohort& cohort)
{
    return Kind(recipe, cohort);
}

std::int64_t asTheMethodSays(std::int64_t /*dimension*/, const Method& method)
{
    return method.measurements;
}

} // namespace

const std::vector<AlgorithmKind>& algorithmCatalogue()
{
    static const std::vector<AlgorithmKind> catalogue{
        {{"spsa", "SPSA", "ĝ = (y⁺ − y⁻)/(2c) · d, with dᵢ = 1/rᵢ"},
         Family::Simultaneous,
         MoveRule::Reciprocal,
         asTheMethodSays,
         makeEstimatorOf<SimultaneousEstimator>},
        {{"rdkw", "RDKW", "ĝ = (y⁺ − y⁻)/(2c) · d, with d = r/ρ² and ρ² the mean of rᵢ²"},
         Family::Simultaneous,
         MoveRule::Parallel,
         asTheMethodSays,
         makeEstimatorOf<SimultaneousEstimator>},
        {{"general", "General", "ĝ = (y⁺ − y⁻)/(2c) · d, with r and d from two tables of your own"},
         Family::Simultaneous,
         MoveRule::OwnTable,
         asTheMethodSays,
         makeEstimatorOf<SimultaneousEstimator>},
        {{"fdsa", "Kiefer–Wolfowitz", "Central differences along each axis: 2p measurements"},
         Family::AxisByAxis,
         std::nullopt,
         [](std::int64_t p, const Method&) { return 2 * p; },
         makeEstimatorOf<AxisEstimator<true>>},
        {{"fdsa-forward", "Forward differences",
          "Forward differences along each axis: p + 1 measurements"},
         Family::AxisByAxis,
         std::nullopt,
         [](std::int64_t p, const Method&) { return p + 1; },
         makeEstimatorOf<AxisEstimator<false>>},
        {{"robbins-monro", "Robbins–Monro",
          "ĝ = g + σz, counted as one measurement; at σ = 0 the ideal path"},
         Family::ExactGradient,
         std::nullopt,
         [](std::int64_t, const Method&) -> std::int64_t { return 1; },
         makeExactEstimator},
        {{"spsa-newton",
          "Second-order SPSA",
          "Steps along H̄⁻¹ĝ, with H̄ the running mean of Hessian estimates: 4 measurements",
          {warmUpParameter()}},
         Family::SecondOrder,
         MoveRule::Reciprocal,
         [](std::int64_t, const Method&) -> std::int64_t { return 4; },
         makeEstimatorOf<NewtonEstimator>},
    };
    return catalogue;
}

bool Recipe::isRandom() const
{
    const bool randomNoise = landscape->noiseKind->isRandom() || !algorithm->probes();
    return (landscape->sigma > 0 && randomNoise) || (pairing && pairing->isRandom());
}

double Recipe::work() const
{
    const auto p = static_cast<double>(landscape->dimension);
    const double decomposition =
        algorithm->family == Family::SecondOrder ? 100 * p * p + 2 * p * p * p : 0;
    return static_cast<double>(cost) * (10 * p + 20) +
           static_cast<double>(method.resamples) * decomposition;
}

std::int64_t measurementsPerIteration(const Method& method, std::int64_t dimension)
{
    const AlgorithmKind& kind = lookUp(algorithmCatalogue(), method.algorithm, "algorithm");
    return kind.measurements(dimension, method) * method.resamples + (method.blocking ? 1 : 0);
}

std::int64_t measurementsToSetUp(const Method& method)
{
    return method.blocking ? 1 : 0; // The start, which the first step is held against.
}

Recipe makeRecipe(const Method& method, std::shared_ptr<const Landscape> landscape,
                  std::int64_t budget)
{
    Recipe recipe{.method = method,
                  .algorithm = &lookUp(algorithmCatalogue(), method.algorithm, "algorithm"),
                  .landscape = std::move(landscape)};
    const std::size_t p = recipe.landscape->dimension;
    if (recipe.algorithm->rule)
        recipe.pairing = makePairing(method, *recipe.algorithm->rule, p);
    recipe.cost = measurementsPerIteration(method, static_cast<std::int64_t>(p));
    recipe.setUp = measurementsToSetUp(method);
    recipe.iterations = (budget - recipe.setUp) / recipe.cost;
    if (recipe.pairing)
        recipe.probeLength = std::sqrt(recipe.pairing->probes->meanSquare());
    return recipe;
}

Estimator makeEstimator(const Recipe& recipe, const Cohort& cohort)
{
    Estimator once = recipe.algorithm->make(recipe, cohort);
    const std::int64_t count = recipe.method.resamples;
    if (count == 1)
        return once;
    return [once, count, single = Block(cohort.packs(), recipe.landscape->dimension)](
               const Block& x, double c, Meter& meter, Block& estimate) mutable {
        const PackRow mean = estimate.all();
        std::fill(mean.begin(), mean.end(), Pack{});
        for (std::int64_t sample = 0; sample < count; ++sample) {
            once(x, c, meter, single);
            forEachPack(mean.size(), [&](std::size_t i) {
                mean[i] += single.all()[i] / static_cast<double>(count);
            });
        }
    };
}

} // namespace perturblab
