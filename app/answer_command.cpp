#include "app/commands.h"
#include "app/measuring.h"
#include "app/terminal.h"
#include "core/io/text_file.h"
#include "core/program/program_run.h"

#include <iostream>

namespace perturblab::app {

void answerCommand(Terminal& terminal, const std::string& folder)
{
    const std::filesystem::path path = pathFromUtf8(folder);
    const std::optional<LogContent> found = readLog(path, false);
    if (!found || hasTruth(found->settings.problem))
        throw InputError("", concat(inQuotes(folder),
                                    " is not a folder with a log of measurements: it has no ",
                                    journalFileName, "."));
    const Experiment logged = found->experiment();
    const PlanPointer plan = makePlan(logged);
    // The program's folder is not known here, so changes to its files are not looked for.
    MeasurementLog log(path, plan->experiment, path, LogMode::ResumeChanged);
    const SnapshotPointer replayed = runProgram(plan, {.log = &log});
    if (replayed->measured->taken == 0)
        throw std::runtime_error(replayed->measured->whyNotContinued.empty()
                                     ? concat("The log in ", inQuotes(folder), " has no value yet.")
                                     : replayed->measured->whyNotContinued);
    printAnswers(terminal, *replayed);
    if (const std::string& why = replayed->measured->whyNotContinued; !why.empty())
        printNote(why);
    else if (!replayed->finished)
        std::cerr << "Note: A method stopped short of " << logged.budget
                  << " measurements. To go on, run it with that budget.\n";
}

} // namespace perturblab::app
