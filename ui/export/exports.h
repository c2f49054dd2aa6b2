// The window's export commands. Those that write files ask where, and report any failure.
#pragma once

#include "core/io/file_set.h"
#include "core/lesson/lesson.h"
#include "core/report/document_table.h"
#include "ui/export/view_figures.h"
#include "ui/views/view.h"

namespace perturblab::ui {

void exportFigure(View& view, Session& session);
void copyFigure(const View& view);
void exportData(View& view, Session& session);
/// Writes the same files as `run --out --plots png,svg,pdf`.
void exportAll(QWidget* parent, const Session& session, CsvTarget csvTarget);
void exportHandout(QWidget* parent, const Lesson& lesson, bool answers, Document& document);
void exportTable(QWidget* parent, const Session& session, const TableFormat& format);

/// Adds the data files of a folder to the set, and returns the figures that are to go with them. It
/// is called on a background thread.
using FolderWriter = std::function<std::vector<NamedFigure>(FileSet&, const std::filesystem::path&,
                                                            const std::stop_token&)>;

/// Asks for a folder, and warns if it has files that match the wildcard patterns in `names`.
void exportIntoFolder(QWidget* parent, CsvTarget csvTarget, const QStringList& names,
                      const FolderWriter& write);

} // namespace perturblab::ui
