#pragma once

#include "core/engine/statistics.h"
#include "core/study/study_run.h"

namespace perturblab {

// The scores and profiles of a study. A problem is left out until every method has finished it, so
// that the comparison is fair while the study runs. A `tolerance` is an index into Tolerances, p
// is a problem's dimension, and L* is its least loss.

/// A share of runs, with a 95 % interval for the share on other problems of the same kind.
struct Proportion {
    double value = undefined;
    Interval interval;
};

struct MethodScore {
    std::array<Proportion, toleranceCount> solved;
    double stuck = undefined; ///< The share of runs that keep half of L₀ − L*, or more.
    Proportion score;         ///< The mean of `solved` over the tolerances.
    double worse = undefined; ///< The share of runs that raised the loss, or diverged.
    std::size_t diverged = 0;
};

std::vector<MethodScore> scoresOf(const StudySnapshot& snapshot);
/// A method's score on each problem that has been run or, if there is only one, in each run.
Vector scoresByGroup(const StudySnapshot& snapshot, std::size_t method);

/// The methods' indices, from the highest score to the lowest.
std::vector<std::size_t> rankingOf(const std::vector<MethodScore>& scores);

/// The share of one method's runs on one problem that were solved.
double solvedShare(std::span<const FinishedRun> runs, std::size_t tolerance);

enum class ProfileKind : std::uint8_t {
    /// The share solved within κ(p + 1) measurements, against κ. Moré and Wild (2009).
    Data,
    /// The share solved within α times the best method's cost, against α. Dolan and Moré (2002).
    Performance
};

/// A rising staircase: solved[k] holds from at[k] on. All methods' profiles have the same span.
struct Profile {
    Vector at;
    Vector solved;
};

/// One profile for each method.
std::vector<Profile> profilesOf(const StudySnapshot& snapshot, ProfileKind kind,
                                std::size_t tolerance);

/// Warnings about problems that cannot be scored well, or whose L* is in doubt.
std::vector<std::string> notesOn(const StudySnapshot& snapshot);

/// Everything that the figures of a study show, computed once.
struct StudySummary {
    struct AtTolerance {
        std::vector<Profile> data;
        std::vector<Profile> performance;
        /// The share solved, by method (row) and problem (column). NaN until the problem has run.
        Matrix solved;
    };

    StudyPointer snapshot;
    std::vector<MethodScore> scores;
    std::array<AtTolerance, toleranceCount> atTolerance;
    Matrix diverged; ///< The number of diverged runs, by method and problem.
    std::vector<std::string> notes;
    std::string verdict = {}; ///< Empty until the study has finished.
};

std::shared_ptr<const StudySummary> summariseStudy(const StudyPointer& snapshot);

} // namespace perturblab
