// The views' figures for files. They come from the same functions as those in the window. Making
// one needs no widget and draws nothing yet, so any thread may do it.
#pragma once

#include "core/io/file_set.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

struct NamedFigure {
    std::string name; ///< The file name, without a suffix.
    Figure figure;
    Page page;
};

/// The standard page, with the size and style that this figure's [view] table gives. Throws
/// InputError if no figure can be drawn on such a page.
Page checkedPage(const Page& standard, const ViewTables& tables, const std::string& figure);

/// The views' input for a finished run, with the method and replication that its file selects.
ViewInput inputOfRun(const Experiment& experiment, const SnapshotPointer& finished);

/// A view's figure, with the settings of the input's experiment. Throws InputError or Cancelled.
NamedFigure figureOfView(const std::string& name, const ViewInput& input,
                         const std::stop_token& stop = {});

/// The same, with a cache that serves one view at several positions of the playhead.
NamedFigure figureOfView(const std::string& name, const ViewInput& input, ComputeCache& cache);

/// The views that `run --plots` and "Export all" draw, in alphabetical order: a few always, and
/// those that the experiment's tables name.
std::vector<std::string> plottedViews(const Experiment& experiment);
/// Throws InputError for a setting of those views that the plan does not allow, such as coordinate
/// 5 of 2. figureOfView() would find it too, but only after the run.
void checkPlottedViews(const Experiment& experiment, const PlanPointer& plan);
/// The figures of plottedViews().
std::vector<NamedFigure> plotsOfRun(const Experiment& experiment, const SnapshotPointer& finished,
                                    const std::stop_token& stop = {});

/// Draws each figure in each format, as files of the folder. Call it from the GUI thread or from a
/// long task.
void addFigures(FileSet& files, const std::filesystem::path& folder,
                const std::vector<NamedFigure>& figures, const std::vector<std::string>& formats,
                const std::stop_token& stop = {});

} // namespace perturblab::ui
