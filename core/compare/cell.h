#pragma once

#include "core/engine/plan.h"
#include "core/engine/statistics.h"

namespace perturblab {

/// A run has solved its problem to the tolerance τ once L ≤ L* + τ(L₀ − L*) holds at the point that
/// it recommends, and goes on holding to the end of the run.
using Tolerances = std::array<double, 3>;
inline constexpr std::size_t toleranceCount = std::tuple_size_v<Tolerances>;

/// How one replication ended.
struct FinishedRun {
    std::int64_t measurements = 0;
    Ending ending = Ending::Budget;
    double lossAtStart = undefined;
    double finalLoss = undefined; ///< Infinite if it diverged.
    double nmse = undefined;
    /// For each tolerance, the measurements that it took to solve the problem, or NaN.
    Tolerances solvedAt{undefined, undefined, undefined};
};

/// A point of one run's own curve.
struct RunPoint {
    std::int64_t iteration = 0;
    std::int64_t measurements = 0;
    double nmse = undefined;
    double gap = undefined;
};

/// What is noted of runs, besides how they end.
struct CellDetail {
    std::optional<Tolerances> tolerances;
    bool curves = false;
};

/// The runs of one method in one case.
struct Cell {
    std::vector<FinishedRun> runs;             ///< Empty if the method cannot run in this case.
    std::vector<std::vector<RunPoint>> curves; ///< One for each run, if they were asked for.
    std::string fault; ///< Why it cannot run or, for a user's method, why a run failed.
    Schedule gains{undefined, undefined, undefined, undefined, undefined}; ///< Those that it used.
    double least = 0;           ///< The L* that gaps are measured from. 0 if there is none.
    Score score = Score::Nmse;  ///< That of its problem.
    bool doubtsOptimum = false; ///< Some runs end below L(x*).
    bool sentBest = false;      ///< A user's method has recommended a point.
    bool cutsTable = false;     ///< Its table of directions has more columns than the dimension.
    std::array<Statistics, 3> spreads{}; ///< Of errors(), for each Score.

    Vector errors(Score by) const;
    const Statistics& spread(Score by) const { return spreads[static_cast<std::size_t>(by)]; }
    std::size_t diverged() const;
};

using CellPointer = std::shared_ptr<const Cell>;

/// A cell with room for its runs. `least` replaces the loss at x*.
Cell beginCell(const PlannedMethod& method, std::size_t replications, const CellDetail& detail,
               std::optional<double> least = {});
/// Makes some of a cell's runs. Several threads may do so at once, for different cohorts.
void runCohort(const PlannedMethod& method, const Cohort& cohort, const CellDetail& detail,
               Cell& cell, const std::stop_token& stop);
/// Fills in what follows from the method and from all its runs.
void finishCell(const PlannedMethod& method, Cell& cell);

inline constexpr const char* cutTableText =
    "Its table is cut to fit a smaller dimension, and may then lose its balance.";

} // namespace perturblab
