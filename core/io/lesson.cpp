#include "core/io/lesson.h"

#include "core/io/built_in.h"
#include "core/io/experiment_file.h"
#include "core/io/presets.h"

namespace perturblab {
namespace {

constexpr std::int64_t lessonFormat = 1;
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

void readViews(Section& section, LessonStep& step)
{
    step.views = {"trajectories", "convergence"};
    section.read("views", step.views);
    if (step.views.empty())
        section.refuse("views", "Name at least one view.");
    for (std::string& view : step.views) {
        view = lowerCase(trimmed(view));
        try {
            lookUp(viewCatalogue(), view, "view");
        } catch (const InputError& error) {
            section.refuse("views", error.what());
        }
    }
    for (const Entry& view : viewCatalogue()) {
        std::optional<Section> options = section.section(view.name);
        for (const std::string& key : options ? options->keys() : std::vector<std::string>())
            step.options[concat(view.name, ".", lowerCase(key))] = options->readSetting(key);
    }
}

LessonStep readStep(Section& section, const Experiment& base, const std::filesystem::path& folder)
{
    LessonStep step;
    section.read("title", step.title);
    section.read("text", step.text);
    section.read("question", step.question);
    section.read("answer", step.answer);
    section.read("method", step.method);
    section.read("playhead", step.playhead);
    step.experiment = experimentIn(section, base, folder);
    readViews(section, step);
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

const std::vector<Entry>& viewCatalogue()
{
    static const std::vector<Entry> catalogue{
        {"trajectories", "Trajectories", "Paths over the contours of the loss"},
        {"convergence", "Convergence", "The error against the work done"},
        {"matrices", "Matrices d rᵀ − I", "The direction error of this step, and its mean"},
        {"sequence", "Sequence",
         "A period of the directions, and the eigenvalues of the mean d rᵀ"},
        {"results", "Results", "Final errors, and the difference between two methods"},
        {"terms", "Error terms", "The terms of the step, and the noise conditions"},
        {"limit-law", "Limit law", "Scaled final errors against the predicted normal law"},
        {"gain-map", "Gain map", "The final error over two gains"},
        {"sweep", "Sweep", "The final error against the dimension, σ or the budget"}};
    return catalogue;
}

bool isLesson(std::string_view text, const std::string& name)
{
    return Section::parse(text, name).has("step");
}

Lesson parseLesson(std::string_view text, const std::string& name,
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
        lesson.steps.push_back(readStep(step, base, folder));
    return lesson;
}

const std::vector<Lesson>& builtInLessons()
{
    static const std::vector<Lesson> lessons = [] {
        std::vector<Lesson> all;
        for (const BuiltInFile& file : builtInFiles())
            if (file.folder == "lessons")
                all.push_back(parseLesson(file.text, std::string(file.name)));
        return all;
    }();
    return lessons;
}

} // namespace perturblab
