#pragma once

#include "core/method/algorithm.h"
#include "core/method/outside.h"
#include "core/method/schedule.h"
#include "core/problem/domain.h"

namespace perturblab {

/// A valid method made ready to run: all that a Stepper is made from.
struct MethodConfig {
    Method method; ///< Its gains include the shared ones.
    const AlgorithmKind* algorithm = nullptr;
    std::shared_ptr<const Domain> domain;
    std::optional<DirectionScheme> scheme;
    /// If each run measures its own a or c, this holds those of the first replication.
    Schedule schedule;
    bool measuresGains = false;
    /// The loss is a formula or a built-in function, so a value with few digits has not been
    /// rounded.
    bool hasExactValues = false;
    double curvature = 1;      ///< Scales the warm-up of the second-order method.
    double problemSize = 0;    ///< A run within 1,000 times this of 0 has not run away.
    double workToSimulate = 0; ///< For each measurement, in the units of work().
    double probeLength = 1;    ///< ρ, the root mean square of rᵢ.

    /// The c at which a pair of probes spans each integer's step. 0 if there is no integer.
    double leastWidth = 0;

    std::int64_t cost = 1;      ///< Measurements in one iteration.
    std::int64_t setUpCost = 0; ///< Measurements before the first iteration.
    std::int64_t iterations = 0;
    std::int64_t budget = 0;
    /// The iterations that the gains suit. A logged run keeps them when its budget changes.
    std::int64_t gainIterations = 0;

    /// The points to a round, where the method is free to choose. Results do not depend on it.
    std::size_t pointsAtOnce = 2;

    OutsideRuns outside; ///< For a method that runs outside: those of its runs that have been made.
    /// For such a method, the most checkpoints at which every run's recommendation can be kept.
    std::optional<std::size_t> checkpointLimit;

    std::int64_t measurementsAt(std::int64_t iteration) const
    {
        return iteration == 0 ? 0 : setUpCost + iteration * cost;
    }

    /// The iterations that these measurements pay for.
    std::int64_t iterationAt(std::int64_t measurements) const
    {
        return std::clamp<std::int64_t>((measurements - setUpCost) / cost, 0, iterations);
    }

    /// The step that is under way after these measurements, or else the last.
    std::int64_t stepUnderWay(std::int64_t measurements) const
    {
        return std::min(iterationAt(measurements), iterations - 1);
    }

    /// The measurements of the whole run.
    std::int64_t length() const { return measurementsAt(iterations); }

    bool hasOneMeasurement() const
    {
        return algorithm->takesSequence() && method.measurements == 1;
    }

    /// Sets measuresGains, cost, setUpCost and the iterations from the method and the budget.
    void fitToBudget();

    /// Whether the method itself is random.
    bool drawsNumbers() const;

    /// About how many multiplications one iteration of one replication takes.
    double work() const;
    /// The bytes that one replication keeps while it runs.
    double bytesPerReplication() const;
};

/// The `make` of a catalogue's item, for a Kind that is built from the config and the cohort.
template <typename Interface, typename Kind>
Polymorphic<Interface> makeAs(const MethodConfig& config, const Cohort& cohort)
{
    return Kind(config, cohort);
}

std::int64_t measurementsPerIteration(const Method& method, std::int64_t dimension);

// The next three need a method that has been through withSharedGains().

/// Whether its gains depend on the slope, curvature or noise of the problem.
bool needsScales(const Method& method);
bool measuresGains(const Method& method);
std::int64_t measurementsToSetUp(const Method& method);

/// Fills in what follows from these arguments. The planner sets the schedule, the curvature,
/// hasExactValues, workToSimulate and checkpointLimit, and may replace problemSize.
MethodConfig makeMethodConfig(const Method& method, const Domain& domain, std::int64_t budget);

} // namespace perturblab
