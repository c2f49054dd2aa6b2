#include "core/compare/cell.h"

#include "core/engine/optimum_notes.h"
#include "core/engine/scoring.h"
#include "core/engine/simulation.h"

namespace perturblab {
namespace {

void noteIfSolved(FinishedRun& run, double loss, double least, const Tolerances& tolerances,
                  std::int64_t measurements)
{
    for (std::size_t t = 0; t < toleranceCount; ++t) {
        const bool holds =
            run.lossAtStart < infinity && loss <= least + tolerances[t] * (run.lossAtStart - least);
        run.solvedAt[t] =
            holds ? std::fmin(run.solvedAt[t], static_cast<double>(measurements)) : undefined;
    }
}

/// The curve of a run that has ended gets no further points.
void extendCurve(std::vector<RunPoint>& curve, const MethodConfig& config, const FinishedRun& run,
                 std::int64_t time, double least)
{
    const std::int64_t taken = std::min(time, run.measurements);
    if (!curve.empty() && curve.back().measurements == taken)
        curve.pop_back();
    curve.push_back({config.algorithm->runsOutside ? iterationsAt(config.outside, taken)
                                                   : config.iterationAt(taken),
                     taken, run.nmse, run.finalLoss - least});
}

} // namespace

Vector Cell::errors(Score by) const
{
    Vector values(runs.size());
    std::ranges::transform(runs, values.begin(), [&](const FinishedRun& run) {
        return by == Score::Nmse ? run.nmse : run.finalLoss - (by == Score::Gap ? least : 0);
    });
    return values;
}

std::size_t Cell::diverged() const
{
    return std::ranges::count_if(runs, hasDiverged, &FinishedRun::ending);
}

Cell beginCell(const PlannedMethod& method, std::size_t replications, const CellDetail& detail,
               std::optional<double> least)
{
    Cell cell{.least = least.value_or(method.truth->minimum), .score = method.truth->score()};
    cell.runs.resize(replications);
    cell.curves.resize(detail.curves ? replications : 0);
    return cell;
}

void runCohort(const PlannedMethod& method, const Cohort& cohort, const CellDetail& detail,
               Cell& cell, const std::stop_token& stop)
{
    const MethodConfig& config = method.config;
    const std::span runs = std::span(cell.runs).subspan(cohort.first, cohort.count);
    Batch batch(method, cohort);
    Vector losses(cohort.count);
    Vector nmse(cohort.count);
    const auto advanceTo = [&](std::int64_t iteration) {
        batch.advanceTo(config.measurementsAt(iteration), stop);
        scoreRuns(batch, *method.truth, Score::Loss, losses);
    };
    advanceTo(0);
    for (std::size_t k = 0; k < runs.size(); ++k)
        runs[k].lossAtStart = losses[k];

    std::int64_t n = 0;
    for (const std::int64_t checkpoint :
         detail.curves ? checkpointsFor(config) : std::vector{config.iterations}) {
        // Whether a run stays solved can be told only by looking at every step.
        for (; detail.tolerances && n <= checkpoint && batch.state().running() > 0; ++n) {
            advanceTo(n);
            for (std::size_t k = 0; k < runs.size(); ++k)
                noteIfSolved(runs[k], losses[k], cell.least, *detail.tolerances, batch.time());
        }
        advanceTo(checkpoint);
        scoreRuns(batch, *method.truth, Score::Nmse, nmse);
        for (std::size_t k = 0; k < runs.size(); ++k) {
            runs[k].measurements = batch.measurements(k);
            runs[k].ending = batch.state().ending(k);
            runs[k].finalLoss = losses[k];
            runs[k].nmse = nmse[k];
            if (detail.curves)
                extendCurve(cell.curves[cohort.first + k], config, runs[k], batch.time(),
                            cell.least);
        }
    }
}

void finishCell(const PlannedMethod& method, Cell& cell)
{
    if (!method.isRandom()) { // Only the first run was made.
        std::ranges::fill(cell.runs, FinishedRun(cell.runs[0]));
        for (std::size_t k = 1; k < cell.curves.size(); ++k)
            cell.curves[k] = cell.curves[0];
    }
    for (const Score score : {Score::Nmse, Score::Gap, Score::Loss}) {
        Vector errors = cell.errors(score);
        cell.spreads[static_cast<std::size_t>(score)] = statisticsOf(errors);
    }
    cell.doubtsOptimum = isBelowOptimum(std::ranges::min(cell.errors(Score::Loss)), *method.truth);
    const Method& used = method.config.method;
    for (const GainKey& gain : gainKeys())
        cell.gains.*gain.value = (used.gains.*gain.given).value_or(undefined);
    cell.cutsTable = !used.rows.empty() && used.rows[0].size() > method.truth->dimension;
}

} // namespace perturblab
