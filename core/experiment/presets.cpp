#include "core/experiment/presets.h"

#include "core/engine/plan.h"
#include "core/experiment/experiment_file.h"
#include "core/io/built_in.h"
#include "core/io/text_file.h"
#include "core/method/options.h"

namespace perturblab {
namespace {

/// The settings that decide the distribution of one method's result.
Experiment statisticalSettingsOf(const Experiment& resolved, std::size_t index)
{
    Experiment settings{.budget = resolved.budget,
                        .problem = resolved.problem,
                        .methods = {withoutLabels(resolved.methods[index])}};
    for (Vector* list : {&settings.problem.start, &settings.problem.lower, &settings.problem.upper})
        *list = perCoordinate(*list, resolved.problem.dimension, infinity);
    return settings;
}

std::vector<std::pair<Experiment, Published>> readPublished()
{
    const auto file = std::ranges::find(builtInFiles(), "published", &BuiltInFile::name);
    TomlTable all = TomlTable::parse(file->text, "published.toml");
    std::vector<std::pair<Experiment, Published>> cells;
    for (const std::string& preset : all.keys()) {
        const Experiment resolved = makePlan(presetNamed(preset))->experiment;
        TomlTable table = *all.section(preset);
        for (std::size_t i = 0; i < resolved.methods.size(); ++i) {
            Vector cell;
            table.read(resolved.methods[i].name, cell);
            cells.emplace_back(statisticalSettingsOf(resolved, i),
                               Published{cell.at(0), cell.size() > 1 ? cell[1] : undefined});
        }
    }
    return cells;
}

} // namespace

std::vector<Entry> builtInCatalogue(std::string_view folder)
{
    std::vector<Entry> entries;
    for (const BuiltInFile& file : builtInFiles()) {
        if (file.folder != folder)
            continue;
        std::string title;
        TomlTable::parse(file.text, std::string(file.name)).read("title", title);
        entries.push_back({std::string(file.name), title, title});
    }
    std::ranges::sort(entries, {}, &Entry::name);
    return entries;
}

std::string_view builtInText(std::string_view folder, const Entry& entry)
{
    const auto matches = [&](const BuiltInFile& file) {
        return file.folder == folder && file.name == entry.name;
    };
    return std::ranges::find_if(builtInFiles(), matches)->text;
}

const std::vector<Entry>& presetCatalogue()
{
    static const std::vector<Entry> catalogue = builtInCatalogue("presets");
    return catalogue;
}

Experiment presetNamed(std::string_view name)
{
    const Entry& entry = lookUp(presetCatalogue(), lowerCase(name), "file or preset");
    return parseExperiment(builtInText("presets", entry), std::string(name));
}

bool namesFile(const std::string& argument)
{
    // A folder does not count, since `run table-1 --out table-1` leaves one with a preset's name.
    std::error_code ignored;
    const std::filesystem::path file = pathFromUtf8(argument);
    const bool isFile =
        std::filesystem::exists(file, ignored) && !std::filesystem::is_directory(file, ignored);
    return isFile || file.has_extension() || file.has_parent_path();
}

Experiment loadFileOrPreset(const std::string& argument)
{
    return namesFile(argument) ? loadExperiment(pathFromUtf8(argument)) : presetNamed(argument);
}

std::optional<Published> publishedFor(const Experiment& resolved, std::size_t method)
{
    static const std::vector<std::pair<Experiment, Published>> cells = readPublished();
    const Experiment settings = statisticalSettingsOf(resolved, method);
    for (const auto& [experiment, value] : cells)
        if (experiment == settings)
            return value;
    return std::nullopt;
}

} // namespace perturblab
