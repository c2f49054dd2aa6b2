// Runs methods on many variants of an experiment. Sweeps, maps and studies all come here.
#pragma once

#include "core/base/execution.h"
#include "core/compare/cell_store.h"
#include "core/outside/method_process.h"

namespace perturblab {

struct Case {
    Experiment experiment;
    std::shared_ptr<const Landscape> truth = nullptr; ///< If null, it is made from the problem.
    std::optional<double> least = {};                 ///< L*, if it is not the loss at x*.
};

/// Cases that all have the same number of methods. Each is made only when its turn comes.
struct Cases {
    std::size_t count = 0;
    std::size_t methods = 0;
    std::function<Case(std::size_t index)> at; ///< Several threads call it at once.
    std::vector<std::string> tune = {};        ///< The gains to tune for each method in each case.
    /// The results are judged by the loss, whatever each problem's score.
    bool tunesByLoss = false;
    std::optional<Tolerances> tolerances = {};
    std::vector<std::size_t> order = {}; ///< In which to run them. Empty for that of their indices.
};

struct CaseOptions {
    LauncherPointer launcher = nullptr; ///< For users' own methods.
    /// Gives cells that were run before, and takes new ones.
    std::shared_ptr<CellStore> store = nullptr;
    bool curves = false; ///< Keep each run's curve.
};

struct CaseResults {
    std::size_t methods = 0;
    std::vector<CellPointer> cells; ///< By case and then by method. Null until it is finished.
    double fraction = 0;

    std::span<const CellPointer> ofCase(std::size_t index) const
    {
        return std::span(cells).subspan(index * methods, methods);
    }
    const CellPointer& at(std::size_t index, std::size_t method) const
    {
        return ofCase(index)[method];
    }
};

/// A method that cannot run in a case does not stop the rest. Users' own methods come last, so that
/// the others do not wait for them. The numbers do not depend on the threads. Throws Cancelled.
CaseResults runCases(const Cases& cases, const Execution<CaseResults>& execution,
                     const CaseOptions& options);

/// The experiment with the gains that tuning has found for a case, so that it gives the same runs.
Experiment withGainsOfCase(Experiment experiment, const std::vector<std::string>& tune,
                           std::span<const CellPointer> cells);

} // namespace perturblab
