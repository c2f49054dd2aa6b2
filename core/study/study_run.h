#pragma once

#include "core/compare/case_runner.h"
#include "core/study/study.h"

namespace perturblab {

/// The state of a study at one moment. It never changes.
struct StudySnapshot {
    Study study; ///< With every name and default filled in.
    /// Each of the study's problems in each case of its `vary`, and named for both.
    std::vector<StudyProblem> problems;
    CaseResults results;

    bool isFinished() const { return results.fraction == 1; }
    std::size_t variants() const { return caseCount(study.vary); }
    /// One cell for each method, or none until every method has run on this problem.
    std::span<const CellPointer> cellsOf(std::size_t problem) const;
    /// A problem as an ordinary experiment, which gives the very same runs.
    Experiment asCase(std::size_t problem) const;
};

using StudyPointer = std::shared_ptr<const StudySnapshot>;

/// Throws InputError or Cancelled.
StudyPointer runStudy(const Study& study, const Execution<StudyPointer>& execution = {},
                      const CaseOptions& options = {});

} // namespace perturblab
