#pragma once

#include "core/engine/statistics.h"
#include "core/study/study_run.h"

namespace perturblab {

// What a study's runs add up to. Only the problems that every method has finished count, so that
// the methods are compared alike while the study runs. A tolerance is an index into `tolerances`.

/// A share of runs, with a 95 % interval for the share on other problems of the kind.
struct Proportion {
    double value = undefined;
    Interval interval;
};

struct MethodScore {
    std::array<Proportion, tolerances.size()> solved;
    Proportion score;         ///< The mean of those.
    double worse = undefined; ///< The share that ended above their start, diverged runs included.
    std::size_t diverged = 0;
};

std::vector<MethodScore> scoresOf(const StudySnapshot& snapshot);

/// Methods by falling score.
std::vector<std::size_t> rankingOf(const std::vector<MethodScore>& scores);

/// The share of one method's runs on one problem that were solved.
double solvedShare(std::span<const StudyRun> runs, std::size_t tolerance);

enum class ProfileKind : std::uint8_t {
    Data,       ///< Solved within κ(p + 1) measurements, against κ. Moré and Wild (2009).
    Performance ///< Solved within α times the fewest that any method took, against α. Dolan and
                ///< Moré (2002).
};

/// A rising staircase: solved[k] holds from at[k] on. All methods' begin and end at the same
/// places.
struct Profile {
    Vector at;
    Vector solved;
};

/// One for each method.
std::vector<Profile> profilesOf(const StudySnapshot& snapshot, ProfileKind kind,
                                std::size_t tolerance);

/// What a reader of the scores should know: problems that say little, or whose L* is in doubt.
std::vector<std::string> notesOn(const StudySnapshot& snapshot);

/// All that pictures of a study show, worked out once.
struct StudySummary {
    struct AtTolerance {
        std::vector<Profile> data;
        std::vector<Profile> performance;
        Matrix solved; ///< Shares, with a row for each method and a column for each problem; NaN
                       ///< until it has run.
    };

    StudyPointer snapshot;
    std::vector<MethodScore> scores;
    std::array<AtTolerance, tolerances.size()> at;
    Matrix diverged; ///< Counts, laid out as `solved`.
    std::vector<std::string> notes;
};

std::shared_ptr<const StudySummary> summariseStudy(const StudyPointer& snapshot);

} // namespace perturblab
