#include "core/report/result_files.h"

#include "core/base/parallel.h"
#include "core/engine/optimum_notes.h"
#include "core/engine/simulation.h"
#include "core/experiment/experiment_file.h"
#include "core/io/csv.h"
#include "core/report/program_files.h"
#include "core/theory/exact_nmse.h"
#include "core/theory/terms.h"

namespace perturblab {
namespace {

std::size_t coordinateColumns(const Snapshot& snapshot, const OutputOptions& options)
{
    const std::size_t p = snapshot.plan->dimension();
    return p <= 100 || options.allCoordinates || !snapshot.plan->truth ? p : 0;
}

const std::string& methodName(const Snapshot& snapshot, std::size_t method)
{
    return snapshot.plan->experiment.methods[method].name;
}

} // namespace

void writeSummary(std::ostream& out, const Snapshot& finished)
{
    CsvWriter csv(out);
    csv.row("method", "replications", "diverged", "iterations", "measurements", "nmse_mean",
            "nmse_sd", "nmse_median", "nmse_ci_low", "nmse_ci_high", "loss_mean", "loss_sd",
            "loss_median");
    std::size_t method = 0;
    for (const Summary& s : finished.summaries)
        csv.row(methodName(finished, method++), s.replications, s.diverged, s.iterations,
                s.measurements, s.nmse.mean, s.nmse.sd, s.nmse.median, s.nmseInterval.low,
                s.nmseInterval.high, s.loss.mean, s.loss.sd, s.loss.median);
}

void writeCurves(std::ostream& out, const Snapshot& finished, const OutputOptions& options)
{
    CsvWriter csv(out);
    csv.row("method", "iteration", "measurements", "nmse_mean", "nmse_median", "nmse_q10",
            "nmse_q90", "nmse_theory", "gap_mean", "gap_median", "gap_q10", "gap_q90");
    for (std::size_t method = 0; method < finished.methods.size(); ++method) {
        const std::span<const Checkpoint> curve = finished.methods[method].curve;
        const auto progress = [&](double fraction) {
            if (options.theoryProgress)
                options.theoryProgress((static_cast<double>(method) + fraction) /
                                       static_cast<double>(finished.methods.size()));
        };
        Vector theory = options.theory && finished.plan->truth
                            ? exactNmse(finished.plan->methods[method], options.stop, progress).nmse
                            : Vector();
        theory.resize(curve.size(), undefined);
        for (std::size_t k = 0; k < curve.size(); ++k) {
            const Checkpoint& at = curve[k];
            // Without a true loss, the columns gap_* hold the recent measurements.
            const Statistics& gap = finished.plan->truth ? at.gap : at.measured;
            csv.row(methodName(finished, method), at.iteration, at.measurements, at.nmse.mean,
                    at.nmse.median, at.nmse.q10, at.nmse.q90, theory[k], gap.mean, gap.median,
                    gap.q10, gap.q90);
        }
    }
}

void writeFinals(std::ostream& out, const Snapshot& finished, const OutputOptions& options)
{
    const std::size_t columns = coordinateColumns(finished, options);
    CsvWriter csv(out);
    csv.row("method", "replication", "status", "measurements", "nmse", "loss", "ending",
            numberedColumns("x", columns));
    for (std::size_t method = 0; method < finished.methods.size(); ++method) {
        const Finals& finals = *finished.methods[method].finals;
        for (std::size_t k = 0; k < finals.endings.size(); ++k) {
            throwIfStopped(options.stop);
            csv.row(methodName(finished, method), k + 1,
                    hasDiverged(finals.endings[k]) ? "diverged" : "ok", finals.measurements[k],
                    finals.nmse[k], finals.loss[k], nameOf(finals.endings[k]),
                    finals.x.row(k).first(columns));
        }
    }
}

void writeOptimum(std::ostream& out, const Landscape& landscape)
{
    CsvWriter csv(out);
    csv.row("source", "loss", numberedColumns("x", landscape.dimension));
    for (const Vector& minimiser : landscape.minimisers)
        csv.row(sourceName(landscape.source), landscape.loss->at(minimiser), minimiser);
}

void writeTrajectories(std::ostream& out, const Snapshot& finished, const OutputOptions& options)
{
    const std::size_t columns = coordinateColumns(finished, options);
    CsvWriter csv(out);
    csv.row("method", "iteration", "measurements", numberedColumns("x", columns));
    for (std::size_t method = 0; method < finished.methods.size(); ++method) {
        for (const Checkpoint& at : finished.methods[method].curve) {
            throwIfStopped(options.stop);
            csv.row(methodName(finished, method), at.iteration, at.measurements,
                    VectorView(at.x).first(columns));
        }
    }
}

void writeTerms(std::ostream& out, const Snapshot& finished, const OutputOptions& options)
{
    const std::size_t columns = coordinateColumns(finished, options);
    CsvWriter csv(out);
    csv.row("method", "iteration", "term", numberedColumns("v", columns));
    for (std::size_t method = 0; method < finished.methods.size(); ++method) {
        const PlannedMethod& planned = finished.plan->methods[method];
        const MethodConfig& config = planned.config;
        if (!whyNoTerms(config).empty())
            continue;
        Batch batch(planned, {finished.plan->experiment.seed, finished.followed});
        for (const std::int64_t iteration : checkpointsFor(config.iterations)) {
            batch.advanceTo(config.measurementsAt(iteration), options.stop);
            const Step step = traceStep(batch, options.stop);
            if (iteration == config.iterations || !batch.state().isRunning(0))
                break;
            const Terms terms = termsOf(planned, step);
            for (std::size_t term = 0; term < termCount; ++term)
                csv.row(methodName(finished, method), iteration, termCatalogue()[term].name,
                        VectorView(planned.truth->toUserUnits(terms[term])).first(columns));
        }
    }
}

void writeSequence(std::ostream& out, const DirectionScheme& scheme, std::int64_t seed,
                   std::int64_t count)
{
    CsvWriter csv(out);
    csv.row("n", numberedColumns("r", scheme.dimension), numberedColumns("d", scheme.dimension));
    std::int64_t n = 0;
    forEachPair(scheme, seed, count, [&](const Vector& r, const Vector& d) { csv.row(n++, r, d); });
}

std::string withVersion(const std::string& text)
{
    return concat("# The results beside this file were made by ", programAndVersion(), ".\n", text);
}

void addResultFiles(FileSet& files, const std::filesystem::path& folder, const Snapshot& finished,
                    const OutputOptions& options)
{
    createFolder(folder);
    files.add(folder / "summary.csv", [&](std::ostream& out) { writeSummary(out, finished); });
    files.add(folder / "curves.csv",
              [&](std::ostream& out) { writeCurves(out, finished, options); });
    files.add(folder / "finals.csv",
              [&](std::ostream& out) { writeFinals(out, finished, options); });
    files.add(folder / "trajectories.csv",
              [&](std::ostream& out) { writeTrajectories(out, finished, options); });
    if (finished.plan->truth)
        files.add(folder / "optimum.csv",
                  [&](std::ostream& out) { writeOptimum(out, *finished.plan->truth); });
    else
        addMeasurementFiles(files, folder, finished);
    if (options.terms)
        files.add(folder / "terms.csv",
                  [&](std::ostream& out) { writeTerms(out, finished, options); });
    Experiment resolved = finished.plan->experiment;
    resolved.views = options.edited.views;
    resolved.vary = options.edited.vary;
    resolved.tune = options.edited.tune;
    files.add(folder / "experiment.toml", withVersion(experimentText(resolved)));
}

} // namespace perturblab
