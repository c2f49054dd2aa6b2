#include "ui/export/standard_figures.h"

#include "ui/views/registry.h"

namespace perturblab::ui {

std::vector<NamedFigure> standardFigures(const SnapshotPointer& finished,
                                         const std::stop_token& stop)
{
    std::vector<NamedFigure> figures;
    for (const ViewKind& kind : viewRegistry())
        if (kind.standardFigure != nullptr)
            figures.push_back(
                {kind.entry.name, kind.standardFigure(finished, stop), kind.standardSheet});
    return figures;
}

std::vector<std::string> standardFigureNames()
{
    std::vector<std::string> names;
    for (const ViewKind& kind : viewRegistry())
        if (kind.standardFigure != nullptr)
            names.push_back(kind.entry.name);
    std::ranges::sort(names);
    return names;
}

DrawnFiles drawFigures(const std::vector<NamedFigure>& figures,
                       const std::vector<std::string>& formats, Chores* chores)
{
    DrawnFiles drawn;
    for (const NamedFigure& named : figures)
        for (const std::string& format : formats)
            drawn.emplace_back(concat(named.name, ".", format),
                               renderFile(named.figure, named.sheet, format, {}, chores));
    return drawn;
}

void addFigures(FileSet& files, const std::filesystem::path& folder, const DrawnFiles& drawn)
{
    for (const auto& [name, content] : drawn)
        files.add(folder / name, content);
}

} // namespace perturblab::ui
