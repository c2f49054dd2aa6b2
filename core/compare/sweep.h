#pragma once

#include "core/compare/case_runner.h"
#include "core/engine/variation.h"

namespace perturblab {

/// An experiment's [vary], and its results so far.
struct Sweep {
    Experiment experiment; ///< Its methods have names, and the values are in order.
    /// Cases with one start get starts all round it, so that no sequence is favoured by luck.
    bool scatters = false;
    CaseResults results;

    const Variations& vary() const { return experiment.vary; }
    /// Null until it is finished, and if it is left out.
    const Cell* cell(std::size_t index, std::size_t method) const;
    /// One score for all the cells: the first that every one of their problems has.
    Score score() const;
    /// Why cells are left out: the method cannot run in that case, or a run of it failed.
    std::vector<std::string> leftOut() const;
    /// The first of those reasons, and how many more there are. "" if there are none.
    std::string leftOutText() const;
    std::vector<std::string> warnings() const;

    /// Makes the experiment that of a case, as an ordinary one which gives the very same runs.
    Experiment asCase(const Experiment& from, std::size_t index) const;
};

/// A sweep with no results yet. Throws InputError.
Sweep planSweep(Experiment experiment, bool scatters = false);

/// Automatic gains are chosen afresh in each case. Throws Cancelled.
Sweep runSweep(Sweep sweep, const Execution<Sweep>& execution = {}, const CaseOptions& options = {},
               const std::vector<std::size_t>& order = {});

} // namespace perturblab
