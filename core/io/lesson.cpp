#include "core/io/lesson.h"

#include "core/io/built_in.h"
#include "core/io/experiment_file.h"
#include "core/io/presets.h"

namespace perturblab {
namespace {

constexpr std::int64_t lessonFormat = 2;
constexpr std::size_t mostSteps = 200;

/// A `preset` replaces the base, and an `experiment` is laid over it.
Experiment experimentIn(Section& section, Experiment base, const std::filesystem::path& folder)
{
    std::string preset;
    section.readName("preset", preset);
    try {
        if (!preset.empty())
            base = presetNamed(preset);
    } catch (const InputError& error) {
        section.refuse("preset", error.what());
    }
    const std::optional<Section> changes = section.section("experiment");
    return changes ? readExperiment(*changes, base, folder) : base;
}

void readViews(Section& section, const LessonViews& views, LessonStep& step)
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
    for (const Entry& view : views.all) {
        std::optional<Section> options = section.section(view.name);
        for (const std::string& key : options ? options->keys() : std::vector<std::string>())
            step.options[concat(view.name, ".", lowerCase(key))] = options->readSetting(key);
    }
}

LessonStep readStep(Section& section, const Experiment& base, const LessonViews& views,
                    const std::filesystem::path& folder)
{
    LessonStep step;
    section.read("title", step.title);
    section.read("text", step.text);
    section.read("question", step.question);
    section.read("answer", step.answer);
    section.read("method", step.method);
    section.read("playhead", step.playhead);
    step.experiment = experimentIn(section, base, folder);
    readViews(section, views, step);
    section.refuseUnknownKeys();
    if (step.experiment.methods.empty())
        section.refuse("experiment", "This step needs a preset, or an experiment with a method.");
    if (step.method < 1 || step.method > std::ssize(step.experiment.methods))
        section.refuse("method", concat("Accepted: 1 to ", step.experiment.methods.size(), "."));
    if (step.playhead &&
        !(*step.playhead >= 0 && *step.playhead <= static_cast<double>(step.experiment.budget)))
        section.refuse("playhead",
                       concat("Accepted: 0 to ", step.experiment.budget, " measurements."));
    return step;
}

} // namespace

bool isLesson(std::string_view text, const std::string& name)
{
    return Section::parse(text, name).has("step");
}

Lesson parseLesson(std::string_view text, const std::string& name, const LessonViews& views,
                   const std::filesystem::path& folder)
{
    Section root = Section::parse(text, name);
    root.checkFormat(lessonFormat);
    Lesson lesson;
    root.read("title", lesson.title);
    const Experiment base = experimentIn(root, {}, folder);
    std::vector<Section> steps = root.sections("step");
    root.refuseUnknownKeys();
    if (steps.empty() || steps.size() > mostSteps)
        root.refuse("step", concat("A lesson has from 1 to ", mostSteps, " [[step]] tables."));
    for (Section& step : steps)
        lesson.steps.push_back(readStep(step, base, views, folder));
    return lesson;
}

std::vector<Lesson> parseBuiltInLessons(const LessonViews& views)
{
    std::vector<Lesson> lessons;
    for (const BuiltInFile& file : builtInFiles())
        if (file.folder == "lessons")
            lessons.push_back(parseLesson(file.text, std::string(file.name), views));
    return lessons;
}

} // namespace perturblab
