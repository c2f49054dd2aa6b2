#include "core/lesson/lesson.h"

#include "core/engine/validation.h"
#include "core/experiment/experiment_file.h"
#include "core/experiment/experiment_parts.h"
#include "core/experiment/presets.h"
#include "core/experiment/view_tables.h"
#include "core/io/built_in.h"
#include "core/io/text_file.h"
#include "core/method/outside.h"
#include "core/method/schedule.h"
#include "core/problem/keys.h"

#include <algorithm>

namespace perturblab {
namespace {

Experiment presetIn(TomlTable& section, const std::string& name)
{
    std::string written;
    section.read("preset", written);
    if (name.ends_with(".toml") || name.find('/') != std::string::npos)
        section.refuse(
            "preset",
            concat("A preset is built in. For a file of your own, write experiment_file = ",
                   tomlString(written), "."));
    try {
        return presetNamed(lookUp(presetCatalogue(), name, "preset").name);
    } catch (const InputError& error) {
        section.refuse("preset", error.what());
    }
}

Experiment experimentFileIn(TomlTable& section, const std::filesystem::path& folder)
{
    std::string name;
    section.read("experiment_file", name);
    const std::filesystem::path file = pathFromUtf8(name);
    Experiment experiment;
    try {
        experiment = loadExperiment(folder / file);
    } catch (const InputError& error) {
        section.refuse("experiment_file", error.what());
    }
    const bool hasCommand =
        !experiment.problem.command.empty() || !outsideCommandsOf(experiment.methods).empty();
    if (hasCommand && file.lexically_normal().has_parent_path())
        section.refuse("experiment_file", "This experiment has a command, which would run in the "
                                          "lesson's folder. Put the two files in one folder.");
    return experiment;
}

/// The section's experiment: its `preset` or `experiment_file`, or else `base`, overridden by its
/// `experiment` table.
Experiment experimentIn(TomlTable& section, Experiment base, const std::filesystem::path& folder)
{
    std::string preset;
    section.readName("preset", preset);
    const bool hasFile = section.has("experiment_file");
    if (hasFile && !preset.empty())
        section.refuse("experiment_file", "Give a preset or an experiment_file, and not both.");
    if (hasFile)
        base = experimentFileIn(section, folder);
    else if (!preset.empty())
        base = presetIn(section, preset);
    const std::optional<TomlTable> changes = section.section("experiment");
    return changes ? readExperiment(*changes, base, folder) : base;
}

void readViews(TomlTable& section, const LessonViews& views, LessonStep& step)
{
    step.views = views.byDefault;
    section.read("views", step.views);
    if (step.views.empty())
        section.refuse("views", "Name at least one view.");
    for (std::string& view : step.views) {
        view = lowerCase(trimmed(view));
        try {
            lookUp(views.all, view, "view");
        } catch (const InputError& error) {
            section.refuse("views", error.what());
        }
    }
    step.settings = step.experiment.views;
    // In a step, the key "answer" is the answer to the question, and not the Answer view.
    for (const Entry& view : views.all)
        if (std::optional<TomlTable> table =
                view.name == "answer" ? std::nullopt : section.section(view.name))
            for (const auto& [key, value] : readViewSettings(*table))
                step.settings[view.name][key] = value;
}

void readSliders(TomlTable& section, LessonStep& step)
{
    const std::vector<Parameter> known = slidersFor(step.experiment.problem);
    std::vector<std::string> names;
    std::ranges::transform(known, std::back_inserter(names), &Parameter::key);

    std::vector<std::string> keys;
    section.read("sliders", keys);
    if (keys.size() > 2)
        section.refuse("sliders", "A step can have at most two sliders.");
    for (const std::string& key : keys) {
        const auto found = std::ranges::find(known, key, &Parameter::key);
        if (found == known.end())
            section.refuse("sliders", concat("There is no slider ", inQuotes(key), ".",
                                             suggestion(key, names)));
        step.sliders.push_back(*found);
    }
}

void readHoldBack(TomlTable& section, LessonStep& step)
{
    const std::string given = joined(section.readAsTexts("hold_back"), " ");
    if (given.empty() || given == "false")
        return;
    step.holdBack = given == "true" ? 0 : parseNumber(given).value_or(-1);
    if (*step.holdBack < 0 || *step.holdBack > static_cast<double>(step.experiment.budget))
        section.refuse("hold_back", concat("Accepted: true, false, or 0 to ",
                                           step.experiment.budget, " measurements."));
    if (step.answer.empty())
        section.refuse("hold_back",
                       "hold_back hides the result until the answer is shown, so add an answer.");
}

LessonStep readStep(TomlTable& section, const Experiment& base, const LessonViews& views,
                    const std::filesystem::path& folder)
{
    LessonStep step;
    section.read("title", step.title);
    section.read("text", step.text);
    section.read("hint", step.hint);
    section.read("equation", step.equation);
    section.read("question", step.question);
    section.read("answer", step.answer);
    section.read("method", step.method);
    section.read("playhead", step.playhead);
    step.experiment = experimentIn(section, base, folder);
    readViews(section, views, step);
    readSliders(section, step);
    readHoldBack(section, step);
    section.refuseUnknownKeys();
    if (step.experiment.methods.empty())
        section.refuse(
            "experiment",
            "This step needs a preset, an experiment_file, or an experiment with a method.");
    if (step.method < 1 || step.method > std::ssize(step.experiment.methods))
        section.refuse("method", concat("Accepted: 1 to ", step.experiment.methods.size(), "."));
    if (step.playhead &&
        !(*step.playhead >= 0 && *step.playhead <= static_cast<double>(step.experiment.budget)))
        section.refuse("playhead",
                       concat("Accepted: 0 to ", step.experiment.budget, " measurements."));
    return step;
}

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

std::vector<Parameter> slidersFor(const Problem& problem)
{
    std::vector<Parameter> known = ownParameters(problem);
    for (const GainKey& gain : gainKeys())
        known.push_back(gain.parameter);
    const RunKeys& run = runKeys();
    known.insert(known.end(),
                 {run.sigma, run.dimension, run.scatter, run.budget, run.replications});
    return known;
}

ViewTables LessonStep::viewTables() const
{
    ViewTables tables = settings;
    tables[""]["method"] = std::to_string(method);
    return tables;
}

bool LessonStep::showsAnatomy() const
{
    const auto table = settings.find("trajectories");
    return table != settings.end() && table->second.contains("anatomy") &&
           table->second.at("anatomy") == "true";
}

bool isLesson(std::string_view text, const std::string& name)
{
    return TomlTable::parse(text, name).has("step");
}

Lesson parseLesson(std::string_view text, const std::string& name, const LessonViews& views,
                   const std::filesystem::path& folder)
{
    TomlTable root = TomlTable::parse(text, name);
    root.checkFormat(newestFormat);
    Lesson lesson{.folder = folder};
    root.read("title", lesson.title);
    root.read("summary", lesson.summary);
    const Experiment base = experimentIn(root, {}, folder);
    std::vector<TomlTable> steps = root.sections("step");
    root.refuseUnknownKeys();
    if (steps.empty() || steps.size() > mostLessonSteps)
        root.refuse("step",
                    concat("A lesson has from 1 to ", mostLessonSteps, " [[step]] tables."));
    for (TomlTable& step : steps)
        lesson.steps.push_back(readStep(step, base, views, folder));
    return lesson;
}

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

std::vector<Lesson> parseBuiltInLessons(const LessonViews& views)
{
    std::vector<Lesson> lessons;
    for (const BuiltInFile& file : builtInFiles()) {
        if (file.folder != "lessons")
            continue;
        lessons.push_back(parseLesson(file.text, std::string(file.name), views));
        lessons.back().number = std::stoul(std::string(file.name));
    }
    std::ranges::sort(lessons, {}, &Lesson::number);
    return lessons;
}

} // namespace perturblab
