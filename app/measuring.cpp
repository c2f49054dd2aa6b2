#include "app/measuring.h"

#include "app/terminal.h"
#include "core/report/program_files.h"
#include "ui/program/child_process.h"

#include <iostream>

namespace perturblab::app {
namespace {

constexpr int mostFailuresShown = 10;

void printAnswers(Terminal& terminal, const Snapshot& finished)
{
    const Experiment& experiment = finished.plan->experiment;
    terminal.print([&](std::ostream& out) {
        for (std::size_t method = 0; method < experiment.methods.size(); ++method)
            for (std::size_t replication = 0; replication < finished.plan->replications();
                 ++replication)
                out << (method + replication > 0 ? "\n" : "")
                    << answerText(finished, method, replication);
    });
    const MeasuredRuns& measured = *finished.measured;
    if (measured.fromLog > 0)
        std::cerr << "Note: " << measured.fromLog << " of " << measured.taken
                  << " measurements were read from the log.\n";
    if (measured.failed > 0)
        std::cerr << "Note: " << measured.failed << " of " << measured.taken
                  << " measurements failed, and count as undefined.\n";
    for (std::size_t method = 0; method < experiment.methods.size(); ++method)
        for (const std::string& warning : finished.summaries[method].warnings)
            std::cerr << "Note: " << experiment.methods[method].name << ": " << warning << '\n';
}

} // namespace

SnapshotPointer measureInTerminal(Terminal& terminal, const PlanPointer& plan,
                                  const std::filesystem::path& folder,
                                  const std::filesystem::path& logFolder, int copies)
{
    std::optional<MeasurementLog> log;
    if (!logFolder.empty())
        log.emplace(logFolder, plan->experiment);
    else
        std::cerr << "Note: Without --out no log is kept, and an interrupted run cannot resume.\n";
    int failures = 0;
    const auto reportFailure = [&](const std::string& text) {
        terminal.clearProgress();
        if (++failures <= mostFailuresShown)
            std::cerr << text << '\n';
        if (failures == mostFailuresShown)
            std::cerr << "Further failures are only counted.\n";
    };
    SnapshotPointer finished =
        runProgram(plan,
                   {.log = log ? &*log : nullptr,
                    .makeCopy =
                        [&](std::size_t copy) {
                            return ui::makeChildProcess(plan->experiment.problem, folder, copy);
                        },
                    .reportFailure = reportFailure},
                   {.threads = copies, .observer = [&](const SnapshotPointer& now) {
                        terminal.showProgress(now->fraction, now->measured->secondsLeft);
                    }});
    log.reset();
    printAnswers(terminal, *finished);
    return finished;
}

} // namespace perturblab::app
