#pragma once

#include "core/base/execution.h"
#include "core/method/ending.h"
#include "core/study/study.h"

#include <array>
#include <stop_token>

namespace perturblab {

struct StudyRun {
    std::int64_t measurements = 0;
    Ending ending = Ending::Budget;
    double lossAtStart = undefined;
    double finalLoss = undefined; ///< Infinite if it diverged.
    std::array<double, tolerances.size()>
        solvedAt{}; ///< In measurements; NaN if it was not solved.
};

struct ProblemResult {
    double least = undefined;
    std::vector<std::vector<StudyRun>> runs; ///< By method and then by replication.
};

/// The state of a study at one moment. It never changes.
struct StudySnapshot {
    Study study; ///< Resolved.
    std::vector<StudyProblem> problems;
    std::vector<std::shared_ptr<const ProblemResult>>
        results; ///< Null until every method has run there.
    double fraction = 0;
    bool finished = false;
};

using StudyPointer = std::shared_ptr<const StudySnapshot>;

/// The numbers depend on the study alone. Throws InputError or Cancelled.
StudyPointer runStudy(const Study& study, const Execution<StudyPointer>& execution = {});

} // namespace perturblab
