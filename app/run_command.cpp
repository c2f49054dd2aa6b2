#include "app/arguments.h"
#include "app/measuring.h"
#include "app/output_folder.h"
#include "app/terminal.h"
#include "core/engine/simulation.h"
#include "core/engine/summary.h"
#include "core/experiment/experiment_file.h"
#include "core/io/text_file.h"
#include "core/outside/outside_runs.h"
#include "core/problem/command.h"
#include "core/report/answer_text.h"
#include "core/report/result_files.h"
#include "core/report/result_table.h"
#include "core/report/run_curves.h"
#include "core/study/study_file.h"
#include "ui/program/child_process.h"
#include "ui/views/registry.h"

#include <iostream>

namespace perturblab::app {
namespace {

SnapshotPointer simulateInTerminal(Terminal& terminal, PlanPointer plan,
                                   const LauncherPointer& launcher, const OutputFolder& folder,
                                   int threads)
{
    plan = withOutsideRuns(plan, launcher,
                           {.threads = threads, .observer = [&](const PlanPointer& now) {
                                for (const PlannedMethod& method : now->methods)
                                    if (const auto& runs = method.config.outside.runs;
                                        now->awaitsRuns(method) && !runs.empty())
                                        terminal.showProgress(
                                            static_cast<double>(runs.size()) /
                                            static_cast<double>(now->replications()));
                            }});
    SnapshotPointer finished = simulate(
        plan, folder.hasPlots() ? recordingForViews(*plan) : Recording{.gaps = folder.isWanted()},
        {.threads = threads,
         .observer = [&](const SnapshotPointer& now) { terminal.showProgress(now->fraction); }});
    terminal.print([&](std::ostream& out) { out << alignedText(resultTable(*finished)); });
    if (plan->hasOptimum())
        std::cerr << optimumText(*plan->truth) << '\n';
    for (const std::string& warning : allWarnings(*finished))
        std::cerr << "Note: " << warning << '\n';
    return finished;
}

void checkProgramMayRun(const InputArguments& input, const OutputArguments& output,
                        const Problem& problem)
{
    checkCommandAllowed(input, commandText(problem.command));
    if (output.terms)
        throw InputError("--terms", needsTruthText("--terms"));
    if (output.runCurves)
        throw InputError("--run-curves", needsTruthText("--run-curves"));
}

LogMode logModeOf(const OutputArguments& output)
{
    if (output.startAfresh)
        return LogMode::StartAfresh;
    return output.resumeChanged ? LogMode::ResumeChanged : LogMode::Resume;
}

/// The files that a run with other flags, or of another experiment, may have left.
std::vector<std::string> possibleLeftovers()
{
    std::vector<std::string> names{"run_curves.csv", "terms.csv"};
    std::vector<std::string> views = namesOf(ui::viewRegistry());
    std::ranges::sort(views);
    for (const std::string& format : ui::figureFormats())
        for (const std::string& view : views)
            names.push_back(concat(view, ".", format));
    return names;
}

} // namespace

void runCommand(Terminal& terminal, const InputArguments& input, const OutputArguments& output)
{
    OutputFolder folder(output);
    const int threads = threadsOf(input);
    const Experiment experiment = experimentOf(input);
    const bool usesProgram = !hasTruth(experiment.problem);
    if (usesProgram)
        checkProgramMayRun(input, output, experiment.problem);
    else if (logModeOf(output) != LogMode::Resume)
        throw InputError("", "--start-afresh and --resume-changed are for the log of a program, "
                             "and this experiment has no command.");

    const LauncherPointer launcher = launcherFor(input, experiment.methods);

    // Whatever can be refused is refused now, and not after a long run.
    const PlanPointer plan = makePlan(experiment);
    try {
        if (folder.hasPlots())
            ui::checkPlottedViews(experiment, plan);
    } catch (const InputError& error) {
        rethrowWithFileAndLine(input.name, error);
    }
    if (folder.isWanted())
        experimentText(plan->experiment); // It throws if the file would be too large.
    folder.prepare();

    const std::shared_ptr<void> lock =
        usesProgram && folder.isWanted() ? ui::lockLogFolder(folder.path()) : nullptr;
    const SnapshotPointer finished =
        usesProgram ? measureInTerminal(terminal, plan,
                                        {pathFromUtf8(input.name).parent_path(), folder.path(),
                                         logModeOf(output), threads, folder.files().csvTarget()})
                    : simulateInTerminal(terminal, plan, launcher, folder, threads);
    if (folder.isWanted()) {
        terminal.beginPhase("exact curve (see --no-theory)");
        addResultFiles(folder.files(), folder.path(), *finished,
                       {.terms = output.terms,
                        .allCoordinates = output.allCoordinates,
                        .theory = !output.noTheory,
                        .theoryProgress = [&](double fraction) { terminal.showProgress(fraction); },
                        .edited = experiment});
        if (output.runCurves)
            folder.files().add(folder.path() / "run_curves.csv", [&](std::ostream& out) {
                writeRunCurvesOfPlan(out, *finished->plan);
            });
        terminal.clearProgress();
        folder.addTables("results", [&] { return resultTable(*finished); });
        folder.commit([&] { return ui::plotsOfRun(experiment, finished); }, possibleLeftovers());
    }
    if (const std::string why = usesProgram ? whyAnswersFailed(*finished) : ""; !why.empty())
        throw std::runtime_error(why);
    for (std::size_t i = 0; i < experiment.methods.size(); ++i)
        if (hasOnlyFailedRuns(finished->plan->methods[i]))
            throw std::runtime_error(everyRunFailedText(finished->plan->experiment.methods[i]));
}

} // namespace perturblab::app
