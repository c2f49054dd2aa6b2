#include "app/arguments.h"

#include "core/experiment/number_input.h"
#include "core/experiment/presets.h"
#include "core/study/study_file.h"
#include "ui/views/view_tables.h"

namespace perturblab::app {

std::int64_t countFrom(const std::string& text, const std::string& flag, Range accepted)
{
    return std::llround(readNumber(text, {.key = flag, .accepted = accepted, .whole = true}));
}

int threadsOf(const InputArguments& input)
{
    return input.threads ? static_cast<int>(countFrom(*input.threads, "--threads", {1, 1024})) : 0;
}

Experiment experimentOf(const InputArguments& input)
{
    Experiment experiment = loadFileOrPreset(input.name);
    if (input.seed)
        experiment.seed = readSeed(*input.seed);
    if (experiment.methods.empty())
        throw InputError("method", input.name + ": There is no [[method]] to run.");
    if (const std::vector<InputError> mistakes = ui::mistakesInViewTables(experiment);
        !mistakes.empty())
        rethrowWithFileAndLine(input.name, mistakes[0]);
    return experiment;
}

} // namespace perturblab::app
