#include "app/arguments.h"
#include "app/terminal.h"
#include "core/engine/validation.h"
#include "core/experiment/experiment_file.h"
#include "core/experiment/number_input.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/method/options.h"
#include "core/report/tuning_report.h"

namespace perturblab::app {
namespace {

TuneRequest requestOf(const Tuning& tuning, const Experiment& experiment)
{
    TuneRequest request;
    const std::vector<std::string> names = methodNames(experiment.methods);
    for (const std::string& given : tuning.methods) {
        // A name may hold a comma itself.
        for (const std::string& name :
             std::ranges::count(names, given) > 0 ? std::vector{given} : split(given, ','))
            request.methods.emplace_back(trimmed(name));
    }
    if (tuning.gains)
        request.gains = keysAsTyped(*tuning.gains);
    if (tuning.scatter)
        request.scatter = readNumber(*tuning.scatter,
                                     {.key = "--scatter", .accepted = runKeys().scatter.accepted});
    if (tuning.mostC)
        request.mostC =
            readNumber(*tuning.mostC, {.key = "--max-c", .accepted = {0, 1e100}, .aboveLow = true});
    return request;
}

} // namespace

void tuneCommand(Terminal& terminal, const InputArguments& input, const Tuning& tuning)
{
    const std::filesystem::path file = pathFromUtf8(tuning.file);
    const Experiment experiment = experimentOf(input);
    if (file.empty() || std::filesystem::is_directory(file))
        throw InputError("--out", "--out needs the name of a file.");
    // A trial write, which is discarded, so that an unwritable path fails before the search.
    FileSet().add(file, experimentText(experiment));
    const std::vector<TunedMethod> tuned =
        tune(experiment, requestOf(tuning, experiment),
             {.threads = threadsOf(input),
              .observer = [&](double fraction) { terminal.showProgress(fraction); }});
    terminal.print([&](std::ostream& out) { out << tuningReport(tuned) << '\n'; });
    printNote(writeFile(file, experimentText(withTunedGains(experiment, tuned)), FileRole::Result));
}

} // namespace perturblab::app
