#include "app/arguments.h"
#include "app/output_folder.h"
#include "app/terminal.h"
#include "core/experiment/number_input.h"
#include "core/report/sweep_results.h"
#include "ui/views/sweep/sweep_content.h"

#include <iostream>

namespace perturblab::app {
namespace {

Sweep sweepOf(const InputArguments& input, const SweepChanges& changes)
{
    Experiment experiment = experimentOf(input);
    if (!changes.over.empty())
        experiment.vary.clear();
    for (const auto& [key, values] : changes.over)
        experiment.vary.push_back(readVariation(experiment, key, values));
    std::erase_if(experiment.tune, [&](const auto& gain) { return varies(experiment.vary, gain); });
    if (changes.tune)
        experiment.tune = keysAsTyped(*changes.tune);
    if (changes.scatter)
        experiment.views["sweep"]["scatter"] = "true";
    return planSweep(experiment, ui::sweepSettingsIn(experiment.views).scatter);
}

} // namespace

void sweepCommand(Terminal& terminal, const InputArguments& input, const SweepChanges& changes,
                  const OutputArguments& output)
{
    OutputFolder folder(output);
    const int threads = threadsOf(input);
    const Sweep planned = sweepOf(input, changes);
    const Experiment& experiment = planned.experiment;
    const ui::Page page = ui::checkedPage({}, experiment.views, "sweep");
    const LauncherPointer launcher = launcherFor(input, experiment.methods);
    folder.prepare();
    const CaseOptions options{launcher, folder.storeFor(input), output.runCurves};
    const auto sweep = std::make_shared<const Sweep>(runSweep(
        planned,
        {.threads = threads,
         .observer = [&](const Sweep& soFar) { terminal.showProgress(soFar.results.fraction); }},
        options));
    terminal.clearProgress();
    const std::vector<std::string> leftOut = sweep->leftOut();
    if (leftOut.size() == sweep->results.cells.size())
        throw InputError("--values", "Nothing could be run. " + leftOut[0]);

    terminal.print([&](std::ostream& out) {
        out << (output.bom ? byteOrderMark : "");
        writeSweep(out, *sweep);
    });
    for (const std::string& reason : leftOut)
        std::cerr << "Left out: " << reason << '\n';
    for (const std::string& warning : sweep->warnings())
        std::cerr << "Warning: " << warning << '\n';
    if (!folder.isWanted())
        return;
    addSweepFiles(folder.files(), folder.path(), *sweep, output.runCurves);
    folder.addTables("sweep", [&] { return sweepTable(*sweep); });
    folder.commit(
        [&] {
            return std::vector<ui::NamedFigure>{{"sweep", ui::figureOfSweep(sweep), page}};
        },
        {"run_curves.csv"});
}

} // namespace perturblab::app
