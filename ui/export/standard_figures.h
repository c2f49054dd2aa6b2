// The figures of `run --plots` and of "Export all".
#pragma once

#include "core/engine/simulation.h"
#include "core/io/file_set.h"
#include "ui/figure/page.h"

namespace perturblab::ui {

struct NamedFigure {
    std::string name;
    Figure figure;
    Page page;
};

/// For a finished run with at least one method. Those that the experiment's views have a say in are
/// left to figuresOfViews(). It draws nothing, so any thread may call it.
std::vector<NamedFigure> standardFigures(const SnapshotPointer& finished,
                                         const Experiment& experiment, const std::stop_token& stop);

/// The views whose figures go by the tables: those that they name, and all if they select a method
/// or a replication, or if the loss is a command.
std::vector<std::string> viewsWithSettings(const Experiment& experiment);

/// The names of both kinds, in alphabetical order.
std::vector<std::string> standardFigureNames(const Experiment& experiment);

/// The names of all views.
std::vector<std::string> possibleFigureNames();

/// The content of files, by their names.
using DrawnFiles = std::vector<std::pair<std::string, std::string>>;

/// On the GUI thread only.
DrawnFiles drawFigures(const std::vector<NamedFigure>& figures,
                       const std::vector<std::string>& formats, RenderCache* cache = nullptr);
void addFigures(FileSet& files, const std::filesystem::path& folder, const DrawnFiles& drawn);

} // namespace perturblab::ui
