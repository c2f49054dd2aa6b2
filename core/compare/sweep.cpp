#include "core/compare/sweep.h"

#include "core/engine/optimum_notes.h"
#include "core/engine/remedy.h"

#include <utility>

namespace perturblab {
namespace {

constexpr double mostSweepRuns = 5e7; ///< They take 3 GB.

/// Twice a typical coordinate of the start, so that the starts have every pattern of signs. A
/// simulation makes sense only near its start.
Vector scatterAllRound(const Problem& problem)
{
    const Vector suggested = scatterOrSuggested(problem);
    return hasScatter(problem) || isSimulation(problem) ? suggested : scaled(4, suggested);
}

Experiment untunedCase(const Sweep& sweep, const Experiment& from, std::size_t index)
{
    Experiment changed = withValuesAt(from, sweep.vary(), index);
    try {
        if (sweep.scatters && !varies(sweep.vary(), "scatter"))
            changed.problem.scatter = scatterAllRound(changed.problem);
    } catch (const InputError&) {
        return changed; // It has no start, and validation will say why.
    }
    return changed;
}

} // namespace

const Cell* Sweep::cell(std::size_t index, std::size_t method) const
{
    const CellPointer& found = results.at(index, method);
    return found && found->fault.empty() ? found.get() : nullptr;
}

Score Sweep::score() const
{
    Score common = Score::Nmse;
    for (const CellPointer& each : results.cells)
        if (each)
            common = std::max(common, each->score);
    return common;
}

std::vector<std::string> Sweep::leftOut() const
{
    std::vector<std::string> reasons;
    for (std::size_t k = 0; k < results.cells.size(); ++k)
        if (const CellPointer& each = results.cells[k]; each && !each->fault.empty())
            reasons.push_back(concat(experiment.methods[k % results.methods].name, " at ",
                                     caseName(vary(), k / results.methods), ": ", each->fault));
    return reasons;
}

std::string Sweep::leftOutText() const
{
    const std::vector<std::string> all = leftOut();
    if (all.empty())
        return "";
    return all.size() == 1 ? "Left out: " + all[0]
                           : concat(all.size(), " results are left out, such as ", all[0]);
}

std::vector<std::string> Sweep::warnings() const
{
    std::vector<std::string> found;
    for (std::size_t k = 0; k < results.cells.size(); ++k) {
        const CellPointer& each = results.cells[k];
        const auto warn = [&](const std::string& warning) {
            if (std::ranges::count(found, warning) == 0)
                found.push_back(warning);
        };
        if (each && each->doubtsOptimum)
            warn(belowOptimumText);
        if (each && each->cutsTable)
            warn(concat(experiment.methods[k % results.methods].name, ": ", cutTableText));
    }
    return found;
}

Experiment Sweep::asCase(const Experiment& from, std::size_t index) const
{
    return withGainsOfCase(untunedCase(*this, from, index), experiment.tune, results.ofCase(index));
}

Sweep planSweep(Experiment experiment, bool scatters)
{
    requireTruth(experiment.problem, "A sweep");
    const Variations vary = checkedVariations(std::exchange(experiment.vary, {}), experiment.tune);
    if (vary.empty())
        throw InputError("vary", "There is nothing to vary. Give --over KEY, or a [vary] table.");
    if (experiment.methods.empty())
        throw InputError("method", "There are no methods to sweep.");
    refuseIdleKeys({&experiment, 1}, vary, experiment.tune);
    const std::size_t cases = caseCount(vary);
    const std::size_t methods = experiment.methods.size();
    // The values are in ascending order, so the last case has the most replications.
    const std::int64_t replications = withValuesAt(experiment, vary, cases - 1).replications;
    if (static_cast<double>(cases * methods) * static_cast<double>(replications) > mostSweepRuns)
        throw InputError("vary",
                         "The limit is fifty million runs: cases × methods × replications.");
    experiment.methods = withNamesForAllCases(experiment, vary);
    experiment.vary = vary;
    return {std::move(experiment), scatters, {methods, std::vector<CellPointer>(cases * methods)}};
}

Sweep runSweep(Sweep sweep, const Execution<Sweep>& execution, const CaseOptions& options,
               const std::vector<std::size_t>& order)
{
    Experiment base = sweep.experiment;
    base.vary.clear(); // It is copied for each case.
    const bool hasOneProblem = std::ranges::none_of(sweep.vary(), [](const Variation& variation) {
        return experimentKey(variation.key).owner == ExperimentKey::Owner::Problem;
    });
    const auto truth = hasOneProblem ? std::make_shared<const Landscape>(makeLandscape(
                                           untunedCase(sweep, base, 0).problem, execution.stop))
                                     : nullptr;
    const auto simulates = [](const std::string& loss) { return isSimulation({.loss = loss}); };
    const bool hasSimulation = std::ranges::any_of(sweep.vary(), [&](const Variation& variation) {
        return variation.key == "loss" && std::ranges::any_of(variation.values, simulates);
    });
    const auto report = [&](const CaseResults& soFar) {
        if (execution.observer)
            execution.observer({sweep.experiment, sweep.scatters, soFar});
    };
    sweep.results = runCases(
        {.count = caseCount(sweep.vary()),
         .methods = base.methods.size(),
         .at =
             [&](std::size_t index) {
                 return Case{untunedCase(sweep, base, index), truth};
             },
         .tune = base.tune,
         .tunesByLoss = hasSimulation,
         .order = order},
        {execution.threads, execution.stop, report, execution.secondsBetweenReports}, options);
    return sweep;
}

} // namespace perturblab
