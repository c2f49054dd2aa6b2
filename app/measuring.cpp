#include "app/measuring.h"

#include "app/terminal.h"
#include "core/engine/validation.h"
#include "core/program/log_tables.h"
#include "core/report/answer_text.h"
#include "ui/program/child_process.h"

#include <iostream>

namespace perturblab::app {
namespace {

constexpr int mostFailuresShown = 10;
constexpr const char* howToStartAfresh =
    "add --start-afresh, which keeps the old log in a subfolder, or choose another --out.";

MeasurementLog openLog(const Plan& plan, const MeasuringRequest& request)
{
    if (request.logFolder.empty())
        printNote("Without --out no log is kept, and an interrupted run cannot resume.");
    try {
        return {request.logFolder, plan.experiment, request.programFolder, request.mode};
    } catch (const InputError& error) {
        throw InputError("--out", concat(error.what(), " It is left as it is. To begin again, ",
                                         howToStartAfresh));
    }
}

[[noreturn]] void refuseChangedProgram(const std::string& change)
{
    throw InputError("--out", concat(change,
                                     " If the program still gives the same values, add "
                                     "--resume-changed. If not, ",
                                     howToStartAfresh));
}

/// A run that has not finished writes no results, but its measurements are exported all the same.
void exportUnfinished(const MeasurementLog& log, const MeasuringRequest& request)
{
    if (!log.isOpen())
        return;
    try {
        FileSet files(request.csvTarget);
        addLogExports(files, request.logFolder, log.content());
        printNote(files.commit());
    } catch (const std::runtime_error& error) { // It must not hide why the run has ended.
        printNote(error.what());
    }
}

SnapshotPointer measureInto(MeasurementLog& log, Terminal& terminal, const PlanPointer& plan,
                            const MeasuringRequest& request, const std::stop_token& stop)
{
    int failures = 0;
    const auto reportFailure = [&](const std::string& text) {
        terminal.clearProgress();
        if (++failures <= mostFailuresShown)
            std::cerr << text << '\n';
        if (failures == mostFailuresShown)
            std::cerr << "Further failures are only counted.\n";
    };
    const auto makeCopy = [&](std::size_t copy) {
        return ui::makeChildProcess(plan->experiment.problem, request.programFolder, copy);
    };
    const auto observer = [&](const SnapshotPointer& now) {
        terminal.showProgress(now->fraction, now->measured->secondsLeft);
    };
    try {
        return runProgram(plan, {.log = &log, .makeCopy = makeCopy, .reportFailure = reportFailure},
                          {.threads = request.copies, .stop = stop, .observer = observer});
    } catch (const InputError& error) {
        if (request.logFolder.empty())
            throw;
        throw InputError("--out", concat(error.what(), " To begin again, ", howToStartAfresh));
    }
}

} // namespace

void printAnswers(Terminal& terminal, const Snapshot& snapshot)
{
    terminal.print([&](std::ostream& out) { out << allAnswersText(snapshot); });
    const MeasuredRuns& measured = *snapshot.measured;
    const auto noteCount = [&](std::int64_t count, const char* what) {
        if (count > 0)
            printNote(concat(count, " of ", measured.taken, " measurements ", what));
    };
    noteCount(measured.fromLog, "were read from the log.");
    noteCount(measured.shared, "took another method's value for the same point and seed.");
    noteCount(measured.failed, "failed, and count as undefined.");
    if (!measured.log->inDoubt.empty())
        printNote("The program was cut off before it could be checked for a stray line. That is "
                  "done when the run goes on.");
    for (std::size_t method = 0; method < snapshot.summaries.size(); ++method)
        for (const auto& [kind, warning] : snapshot.summaries[method].warnings)
            std::cerr << "Note: " << snapshot.plan->experiment.methods[method].name << ": "
                      << warning << '\n';
}

SnapshotPointer measureInTerminal(Terminal& terminal, const PlanPointer& plan,
                                  const MeasuringRequest& request)
{
    refuseUnsuitedToIntegers(plan->experiment);
    MeasurementLog log = openLog(*plan, request);
    printNote(log.setAside());
    if (!log.fileChanges().changed.empty())
        refuseChangedProgram(log.fileChanges().text());
    printNote(
        noteOnCopies(*plan, request.copies > 0 ? request.copies : plan->experiment.problem.copies));

    SnapshotPointer last;
    terminal.signalGuard().deferDuring([&](const std::stop_token& interrupted) {
        try {
            last = measureInto(log, terminal, plan, request, interrupted);
        } catch (const std::runtime_error& error) {
            terminal.clearProgress();
            exportUnfinished(log, request);
            if (!interrupted.stop_requested())
                throw;
            std::cerr << "perturblab: " << error.what() << '\n'; // The signal comes before main().
            return;
        }
        if (!last->finished || interrupted.stop_requested())
            exportUnfinished(log, request);
        if (!interrupted.stop_requested())
            return;
        // If the log has not been opened, the signal came before it was checked.
        if (last->measured->taken > 0 && (log.isOpen() || request.logFolder.empty()))
            printAnswers(terminal, *last);
        if (!request.logFolder.empty())
            std::cerr << "Stopped. To go on from the log, repeat the command.\n";
    });
    // Without a log, the answer so far is all that is left of the run.
    if (!last->measured->programChange.empty() && !last->measured->lacksFiles &&
        !request.logFolder.empty())
        refuseChangedProgram(last->measured->programChange);
    printAnswers(terminal, *last);
    if (const std::string& why = last->measured->whyNotContinued; !why.empty())
        throw InputError("--out", concat(why,
                                         " So it cannot be continued, and is left as it is. To "
                                         "start from the point above, make that the start, and ",
                                         howToStartAfresh));
    if (!last->finished) // A missing file matters only if there is more to measure.
        throw InputError("", last->measured->programChange);
    return last;
}

} // namespace perturblab::app
