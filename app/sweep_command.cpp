#include "app/arguments.h"
#include "app/output_folder.h"
#include "app/terminal.h"
#include "core/engine/optimum_notes.h"
#include "core/experiment/number_input.h"
#include "core/report/result_files.h"
#include "ui/views/sweep/sweep_figure.h"

#include <iostream>

namespace perturblab::app {

void sweepCommand(Terminal& terminal, const InputArguments& input, const std::string& setting,
                  const std::string& values, const OutputArguments& output)
{
    OutputFolder folder(output);
    const int threads = threadsOf(input);
    const auto scene = std::make_shared<ui::SweepScene>();
    scene->experiment = withNames(experimentOf(input));
    scene->values = readSweepValues(values, scene->experiment, lowerCase(setting));
    const LauncherPointer launcher = launcherFor(input, scene->experiment.methods);
    folder.prepare();
    scene->sweep =
        runSweep(scene->experiment, lowerCase(setting), scene->values,
                 {.threads = threads,
                  .observer = [&](const Sweep& sweep) { terminal.showProgress(sweep.fraction); }},
                 launcher);
    terminal.clearProgress();
    if (scene->sweep.skipped.size() == scene->values.size() * scene->experiment.methods.size())
        throw InputError("--values", "Nothing could be run. " + scene->sweep.skipped[0]);

    const auto write = [&](std::ostream& out) {
        writeSweep(out, scene->sweep, methodNames(scene->experiment));
    };
    terminal.print([&](std::ostream& out) {
        out << (output.bom ? byteOrderMark : "");
        write(out);
    });
    for (const std::string& skipped : scene->sweep.skipped)
        std::cerr << "Left out: " << skipped << '\n';
    if (scene->sweep.doubtsOptimum)
        std::cerr << "Warning: " << belowOptimumText << '\n';
    if (!folder.isWanted())
        return;
    folder.files().add(folder.path() / "sweep.csv", write);
    folder.commit([&] {
        return std::vector<ui::NamedFigure>{{"sweep", ui::sweepFigure(scene), {}}};
    });
}

} // namespace perturblab::app
