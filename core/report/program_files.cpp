#include "core/report/program_files.h"

#include "core/io/csv.h"
#include "core/program/journal.h"
#include "core/program/log_tables.h"
#include "core/program/loss_estimate.h"

namespace perturblab {
namespace {

/// The word of the column `loss_at`.
const char* nameOf(EstimateSource source)
{
    if (source == EstimateSource::None)
        return "";
    return source == EstimateSource::Confirmed ? "confirmed" : "best";
}

} // namespace

void writeMeasurements(std::ostream& out, const Snapshot& snapshot)
{
    LogContent shown = LogContent::emptyFor(snapshot.plan->experiment);
    for (std::size_t method = 0; method < snapshot.methods.size(); ++method) {
        std::size_t replication = 0;
        for (const auto& record : snapshot.measured->records[method]) {
            for (std::size_t k = 0; k < record->values.size(); ++k) {
                const VectorView x = record->points.row(k);
                shown.add({method,
                           replication,
                           {Purpose::Search,
                            static_cast<std::int64_t>(k + 1),
                            record->seeds[k],
                            {x.begin(), x.end()},
                            record->values[k]}});
            }
            ++replication;
        }
    }
    writeLogTable(out, shown, LogTable::Search);
}

void writeAnswers(std::ostream& out, const Snapshot& snapshot)
{
    const Problem& problem = snapshot.plan->experiment.problem;
    CsvWriter csv(out);
    csv.row(headingsWithPoint({"method", "replication", "ending", "loss", "loss_low", "loss_high",
                               "loss_at", "failed", "improvement", "improvement_low",
                               "improvement_high"},
                              problem));
    for (std::size_t method = 0; method < snapshot.methods.size(); ++method) {
        std::size_t replication = 0;
        for (const auto& record : snapshot.measured->records[method]) {
            const LossEstimate& loss = record->estimate;
            const LossEstimate gain = improvementOf(*record, problem.maximise);
            csv.row(snapshot.plan->experiment.methods[method].name, ++replication,
                    record->ending ? nameOf(*record->ending) : "", loss.value, loss.interval.low,
                    loss.interval.high, nameOf(record->source), failuresIn(record->values),
                    gain.value, gain.interval.low, gain.interval.high,
                    cellsOfPoint(problem, record->answer));
        }
    }
}

void addMeasurementFiles(FileSet& files, const std::filesystem::path& folder,
                         const Snapshot& finished)
{
    files.add(folder / "answers.csv", [&](std::ostream& out) { writeAnswers(out, finished); });
    LogContent log = *finished.measured->log;
    log.takeNamesFrom(finished.plan->experiment);
    addLogFiles(files, folder, log);
}

} // namespace perturblab
