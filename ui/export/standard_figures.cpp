#include "ui/export/standard_figures.h"

#include "ui/views/registry.h"
#include "ui/views/view_state.h"

namespace perturblab::ui {

std::vector<NamedFigure> standardFigures(const SnapshotPointer& finished,
                                         const Experiment& experiment, const std::stop_token& stop)
{
    const std::vector<std::string> others = viewsWithSettings(experiment);
    std::vector<NamedFigure> figures;
    for (const ViewKind& kind : viewRegistry())
        if (kind.standardFigure != nullptr && !hasCommand(experiment) &&
            std::ranges::count(others, kind.entry.name) == 0)
            figures.push_back(
                {kind.entry.name, kind.standardFigure(finished, stop), kind.standardPage});
    return figures;
}

std::vector<std::string> viewsWithSettings(const Experiment& experiment)
{
    const ViewTables& views = experiment.views;
    const bool selects =
        !(sharedSetting(views, "method") + sharedSetting(views, "replication")).empty();
    std::vector<std::string> names;
    for (const ViewKind& kind : viewRegistry())
        if (views.contains(kind.entry.name) || sharedSetting(views, "tab") == kind.entry.name ||
            (hasCommand(experiment) ? kind.isDrawnForCommand
                                    : selects && kind.standardFigure != nullptr))
            names.push_back(kind.entry.name);
    return names;
}

std::vector<std::string> standardFigureNames(const Experiment& experiment)
{
    std::vector<std::string> names = viewsWithSettings(experiment);
    for (const ViewKind& kind : viewRegistry())
        if (kind.standardFigure != nullptr && !hasCommand(experiment) &&
            std::ranges::count(names, kind.entry.name) == 0)
            names.push_back(kind.entry.name);
    std::ranges::sort(names);
    return names;
}

std::vector<std::string> possibleFigureNames()
{
    std::vector<std::string> names;
    for (const ViewKind& kind : viewRegistry())
        names.push_back(kind.entry.name);
    std::ranges::sort(names);
    return names;
}

DrawnFiles drawFigures(const std::vector<NamedFigure>& figures,
                       const std::vector<std::string>& formats, RenderCache* cache)
{
    DrawnFiles drawn;
    for (const NamedFigure& named : figures)
        for (const std::string& format : formats)
            drawn.emplace_back(concat(named.name, ".", format),
                               renderFile(named.figure, named.page, format, {}, cache));
    return drawn;
}

void addFigures(FileSet& files, const std::filesystem::path& folder, const DrawnFiles& drawn)
{
    for (const auto& [name, content] : drawn)
        files.add(folder / name, content);
}

} // namespace perturblab::ui
