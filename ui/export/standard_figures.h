// The figures of `run --plots` and of "Export all".
#pragma once

#include "core/engine/simulation.h"
#include "core/io/file_set.h"
#include "ui/export/sheet.h"

namespace perturblab::ui {

struct NamedFigure {
    std::string name;
    Figure figure;
    Sheet sheet;
};

/// For a finished run with at least one method. It draws nothing, so any thread may call it.
std::vector<NamedFigure> standardFigures(const SnapshotPointer& finished,
                                         const std::stop_token& stop);
/// Theirs, in alphabetical order.
std::vector<std::string> standardFigureNames();

/// The content of files, by their names.
using DrawnFiles = std::vector<std::pair<std::string, std::string>>;

/// On the GUI thread only.
DrawnFiles drawFigures(const std::vector<NamedFigure>& figures,
                       const std::vector<std::string>& formats, Chores* chores = nullptr);
void addFigures(FileSet& files, const std::filesystem::path& folder, const DrawnFiles& drawn);

} // namespace perturblab::ui
