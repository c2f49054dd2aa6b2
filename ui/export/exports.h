// What the export commands of the window do. Each asks where to write, and tells of a failure.
#pragma once

#include "core/io/file_set.h"
#include "core/io/result_table.h"
#include "ui/views/view.h"

namespace perturblab::ui {

void exportFigure(View& view, Session& session);
void copyFigure(const View& view);
void exportData(View& view, Session& session);
/// What `run --out --plots png,svg,pdf` writes.
void exportAll(QWidget* parent, const Session& session, CsvFor reader);
void exportTable(QWidget* parent, const Session& session, const QString& suggestion,
                 std::string (*format)(const ResultTable&));

} // namespace perturblab::ui
