// What the export commands of the window do. Each asks where to write, and tells of a failure.
#pragma once

#include "core/io/file_set.h"
#include "core/lesson/lesson.h"
#include "core/report/result_table.h"
#include "ui/export/view_figures.h"
#include "ui/views/view.h"

namespace perturblab::ui {

void exportFigure(View& view, Session& session);
void copyFigure(const View& view);
void exportData(View& view, Session& session);
/// What `run --out --plots png,svg,pdf` writes.
void exportAll(QWidget* parent, const Session& session, CsvFor reader);
void exportHandout(QWidget* parent, const Lesson& lesson, bool answers);
void exportTable(QWidget* parent, const Session& session, const QString& suggestion,
                 std::string (*format)(const ResultTable&));

void exportText(QWidget* parent, const QString& suggestion, const std::string& text);

/// Adds files on a thread of its own, and returns the figures that are to go with them.
using FolderWriter = std::function<std::vector<NamedFigure>(FileSet&, const std::filesystem::path&,
                                                            const std::stop_token&)>;

/// It asks before writing into a folder that has files which match `names`.
void exportIntoFolder(QWidget* parent, CsvFor reader, const QStringList& names,
                      const FolderWriter& write);

} // namespace perturblab::ui
