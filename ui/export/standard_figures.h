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

/// On the GUI thread only.
void addFigures(FileSet& files, const std::filesystem::path& folder,
                const std::vector<NamedFigure>& figures, const QStringList& formats);

} // namespace perturblab::ui
