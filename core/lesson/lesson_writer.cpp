#include "core/lesson/lesson.h"

#include "core/experiment/experiment_file.h"
#include "core/experiment/experiment_parts.h"
#include "core/io/text_file.h"

namespace perturblab {
namespace {

/// Moves an experiment's file into the table [step.experiment]. Only a table's heading has a
/// bracket at the start of its line, since strings are written on one line and rows are indented.
std::string nestedInStep(const std::string& experimentFile)
{
    std::string text = "\n[step.experiment]\n";
    for (std::string line : split(trimmed(experimentFile), '\n')) {
        if (line.starts_with('['))
            line.insert(line.find_first_not_of('['), "step.experiment.");
        text += line + "\n";
    }
    return text;
}

Experiment experimentWithViews(const LessonStep& step)
{
    Experiment experiment = step.experiment;
    experiment.views = step.settings;
    return experiment;
}

std::string stepText(const LessonStep& step)
{
    std::vector<std::string> sliders;
    std::ranges::transform(step.sliders, std::back_inserter(sliders), &Parameter::key);
    return concat(
        "\n[[step]]\n", lineUnlessEmpty("title", step.title), lineUnlessEmpty("text", step.text),
        lineUnlessEmpty("hint", step.hint), lineUnlessEmpty("equation", step.equation),
        lineUnlessEmpty("question", step.question), lineUnlessEmpty("answer", step.answer),
        tomlLine("views", step.views), tomlLine("method", step.method),
        step.playhead ? tomlLine("playhead", step.playhead) : "",
        step.holdBack ? tomlLine("hold_back", step.holdBack) : "",
        lineUnlessEmpty("sliders", sliders),
        nestedInStep(experimentText(experimentWithViews(step))));
}

} // namespace

std::string lessonText(const Lesson& lesson)
{
    std::string steps;
    for (const LessonStep& step : lesson.steps)
        steps += stepText(step);
    std::string text =
        concat(tomlLine("format", newestFormat), lineUnlessEmpty("title", lesson.title),
               lineUnlessEmpty("summary", lesson.summary), steps);
    if (text.size() > largestInputFile)
        throw InputError("step",
                         "This lesson is over 16 MB, the limit for a file that can be opened.");
    return text;
}

} // namespace perturblab
