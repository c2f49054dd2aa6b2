#pragma once

#include "perturblab/experiment.h"

namespace perturblab {

/// Which columns to take from the output of `perturblab sequence`.
enum class TablePart : std::uint8_t { Probes, Moves };

/// A table's numbers, and which of its columns were used. A column is named by its heading, or
/// else by its number from 1.
struct TableReading {
    Table rows;
    std::vector<std::string> taken;
    std::vector<std::string> leftOut;
};

/// Reads a table as spreadsheets, design tools, NumPy, pandas, R, MATLAB and people write it.
/// Throws InputError with `name` and the line.
TableReading readTable(std::string_view text, const std::string& name,
                       TablePart part = TablePart::Probes);

/// Like readTable(), but returns only the rows.
Table parseTable(std::string_view text, const std::string& name,
                 TablePart part = TablePart::Probes);

/// Writes one row to a line, in a form that parseTable() reads back exactly.
std::string tableText(const Table& table);

/// Returns 0 for a table of 0s and 1s, 1 for a table of 1s and 2s, and nothing for any other. Such
/// a table may be an orthogonal array, whose lower level stands for −1 and upper level for +1.
std::optional<int> lowerLevel(const Table& table);
bool mayBeLevelCodes(const Table& table);

/// Replaces the levels of such a table by −1 and +1. Any other table is returned unchanged.
Table levelsAsSigns(Table table);

} // namespace perturblab
