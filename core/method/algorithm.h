#pragma once

#include "core/method/meter.h"
#include "core/method/schedule.h"
#include "core/sequence/directions.h"

namespace perturblab {

struct Recipe;

/// Writes ĝ at x for every replication, measuring through the meter. A copy has its own state.
using Estimator = std::function<void(const Block& x, double c, Meter& meter, Block& estimate)>;

enum class Family : std::uint8_t {
    Simultaneous, ///< One direction at a time, from the user's sequence
    AxisByAxis,
    ExactGradient,
    SecondOrder,
};

struct AlgorithmKind {
    Entry entry;
    Family family;
    std::optional<MoveRule> rule; ///< For those that perturb along directions.
    std::int64_t (*measurements)(std::int64_t dimension, const Method& method);
    Estimator (*make)(const Recipe& recipe, const Cohort& cohort);

    bool takesSequence() const { return family == Family::Simultaneous; }
    bool probes() const { return family != Family::ExactGradient; }
};

const std::vector<AlgorithmKind>& algorithmCatalogue();

/// A valid method made ready to run on one landscape.
struct Recipe {
    Method method;
    const AlgorithmKind* algorithm = nullptr;
    std::shared_ptr<const Landscape> landscape;
    std::optional<Pairing> pairing;
    Schedule schedule;
    double curvature = 1;   ///< Scales the warm-up of the second-order method.
    std::int64_t cost = 1;  ///< Measurements in one iteration.
    std::int64_t setUp = 0; ///< Measurements before the first iteration.
    std::int64_t iterations = 0;
    double probeLength = 1; ///< ρ, the root mean square of rᵢ.

    std::int64_t measurementsAt(std::int64_t iteration) const
    {
        return iteration == 0 ? 0 : setUp + iteration * cost;
    }

    /// The iterations that these measurements pay for.
    std::int64_t iterationAt(std::int64_t measurements) const
    {
        return std::clamp<std::int64_t>((measurements - setUp) / cost, 0, iterations);
    }

    bool hasOneMeasurement() const
    {
        return algorithm->takesSequence() && method.measurements == 1;
    }

    /// If not, all replications are the same.
    bool isRandom() const;

    /// About how many multiplications one iteration of one replication takes.
    double work() const;
};

std::int64_t measurementsPerIteration(const Method& method, std::int64_t dimension);
std::int64_t measurementsToSetUp(const Method& method);

/// All but the schedule and the curvature.
Recipe makeRecipe(const Method& method, std::shared_ptr<const Landscape> landscape,
                  std::int64_t budget);

/// The algorithm's estimator, averaged over the method's resamples.
Estimator makeEstimator(const Recipe& recipe, const Cohort& cohort);

} // namespace perturblab
