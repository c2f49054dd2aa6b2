#include "core/report/program_files.h"

#include "core/io/csv.h"
#include "core/method/algorithm.h"
#include "core/problem/command.h"
#include "core/problem/units.h"
#include "core/program/measurement_log.h"

#include <set>

namespace perturblab {
namespace {

std::ptrdiff_t failuresIn(VectorView values)
{
    return std::ranges::count_if(values, [](double value) { return std::isnan(value); });
}

/// The worst value, if it looks like a program's stand-in for a failure, such as 1e10. It must
/// dwarf the other values, and be either a round million or more, or the same at different points.
std::optional<double> penaltyIn(const RunRecord& record, bool maximise)
{
    double worst = undefined;
    for (const double value : record.values)
        worst = maximise ? std::fmin(worst, value) : std::fmax(worst, value);
    Vector otherSizes;
    std::set<Vector> points;
    for (std::size_t k = 0; k < record.values.size(); ++k) {
        if (record.values[k] == worst)
            points.emplace(record.points.row(k).begin(), record.points.row(k).end());
        else if (!std::isnan(record.values[k]))
            otherSizes.push_back(std::abs(record.values[k]));
    }
    const double size = std::abs(worst);
    if (otherSizes.empty() || size < 999 || size < 100 * quantile(otherSizes, 0.5))
        return std::nullopt;
    const bool isRound = size >= 1e6 && roundToDigits(size, 1) == size;
    return isRound || points.size() > 1 ? std::optional(worst) : std::nullopt;
}

/// Reasons not to rely on an answer, as comment lines.
std::string warningsAbout(const RunRecord& record, const Problem& problem, const Method& method)
{
    std::string warnings;
    if (const std::ptrdiff_t failed = failuresIn(record.values); failed > 0)
        warnings += concat("# ", failed,
                           " of them failed. If you have changed the program, choose Start afresh, "
                           "or use another --out.\n");
    if (const std::optional<double> penalty = penaltyIn(record, problem.maximise))
        warnings += concat("# ", std::ranges::count(record.values, *penalty),
                           " of them gave exactly ", *penalty,
                           ". If that stands for a failure, print NaN instead:\n# a huge value "
                           "misleads the search and the estimate below.\n");
    if (record.values.size() >= 4 &&
        std::ranges::count(record.values, record.values[0]) == std::ssize(record.values))
        warnings += "# The program gave the same value every time. Does it read the settings?\n";
    if (record.ending && record.answer == record.marks[0].x && !algorithmOf(method).isRemedy)
        warnings += "# The method ended where it began. If the program is noisy, try robust.\n";
    if (algorithmOf(method).takesGains() && !suggestedScale(problem).empty())
        warnings += "# The variables differ 100-fold or more in size, but this method uses one "
                    "step size for all.\n# Give each a scale, or use robust.\n";
    return warnings;
}

/// Such as "about 1.23 (95 %: 1.2 to 1.26)".
std::string estimateText(const LossEstimate& estimate)
{
    if (std::isnan(estimate.value))
        return "not known";
    const double width = estimate.interval.high - estimate.interval.low;
    const double size = std::max(std::abs(estimate.interval.low), std::abs(estimate.interval.high));
    const int digits =
        width > 0 ? std::clamp(static_cast<int>(std::log10(size / width)) + 3, 3, 10) : 6;
    const std::string interval = std::isnan(width)
                                     ? "too few measurements for an interval"
                                     : concat("95 %: ", roundedText(estimate.interval.low, digits),
                                              " to ", roundedText(estimate.interval.high, digits));
    return concat("about ", roundedText(estimate.value, digits), " (", interval, ")",
                  estimate.isAtProbes
                      ? " at the probes around it, and probably better at the point itself"
                      : "");
}

} // namespace

void writeMeasurements(std::ostream& out, const Snapshot& snapshot)
{
    out << logHeader(snapshot.plan->dimension());
    for (std::size_t method = 0; method < snapshot.methods.size(); ++method) {
        for (std::size_t replication = 0; replication < snapshot.plan->replications();
             ++replication) {
            const RunRecord& record = *snapshot.measured->records[method][replication];
            for (std::size_t k = 0; k < record.values.size(); ++k)
                writeLogLine(out, snapshot.plan->experiment.methods[method].name,
                             {method, replication, k + 1},
                             {record.seeds[k],
                              record.values[k],
                              {record.points.row(k).begin(), record.points.row(k).end()}});
        }
    }
}

void writeAnswers(std::ostream& out, const Snapshot& snapshot)
{
    CsvWriter csv(out);
    csv.row("method", "replication", "ending", "loss", "loss_low", "loss_high", "loss_at", "failed",
            numberedColumns("x", snapshot.plan->dimension()));
    for (std::size_t method = 0; method < snapshot.methods.size(); ++method) {
        std::size_t replication = 0;
        for (const auto& record : snapshot.measured->records[method]) {
            const LossEstimate& loss = record->estimate;
            csv.row(snapshot.plan->experiment.methods[method].name, ++replication,
                    record->ending ? nameOf(*record->ending) : "", loss.value, loss.interval.low,
                    loss.interval.high, loss.isAtProbes ? "probes" : "x",
                    failuresIn(record->values), record->answer);
        }
    }
}

std::string answerText(const Snapshot& snapshot, std::size_t method, std::size_t replication)
{
    const Experiment& experiment = snapshot.plan->experiment;
    const RunRecord& record = *snapshot.measured->records[method][replication];
    std::string state = record.ending ? "" : ", so far";
    if (record.ending && *record.ending != Ending::Budget)
        state = concat(", where it ended as ", nameOf(*record.ending));
    if (record.answer == record.marks[0].x)
        state += "; this is still the starting point";
    return concat("# ", replaced(experiment.methods[method].name, "\n", " "),
                  experiment.replications > 1 ? concat(", replication ", replication + 1) : "",
                  ", after ", record.values.size(), " measurements", state, "\n",
                  warningsAbout(record, experiment.problem, experiment.methods[method]), "# The ",
                  experiment.problem.maximise ? "value" : "loss", " there is ",
                  estimateText(record.estimate), "\n",
                  settingsText(experiment.problem, record.answer, "\n"), "\n");
}

std::string whyAnswersFailed(const Snapshot& finished)
{
    if (finished.measured->failed == finished.measured->taken)
        return "The program gave no value at all.";
    for (std::size_t method = 0; method < finished.methods.size(); ++method) {
        for (const auto& record : finished.measured->records[method]) {
            const VectorView last =
                VectorView(record->values).last(std::min<std::size_t>(record->values.size(), 20));
            if (const std::ptrdiff_t failed = failuresIn(last);
                failed > 0 && 5 * failed >= 4 * std::ssize(last))
                return concat(finished.plan->experiment.methods[method].name, ": ", failed,
                              " of the last ", last.size(),
                              " measurements failed, so do not rely on its answer.");
        }
    }
    return "";
}

void addMeasurementFiles(FileSet& files, const std::filesystem::path& folder,
                         const Snapshot& finished)
{
    files.add(folder / "answers.csv", [&](std::ostream& out) { writeAnswers(out, finished); });
    // FileSet::add() may write a byte-order mark, with which the log could not be read again.
    std::ofstream log(files.reserve(folder / logFileName), std::ios::binary);
    writeMeasurements(log, finished);
    if (!log.flush())
        failToWrite(folder / logFileName, lastError());
    files.add(folder / settingsFileName, logSettingsText(finished.plan->experiment));
}

} // namespace perturblab
