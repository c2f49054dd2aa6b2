#pragma once

#include "perturblab/experiment.h"

namespace perturblab {

/// Which columns to take from the output of `perturblab sequence`.
enum class TablePart : std::uint8_t { Probes, Moves };

/// Columns go by their headings, or else by their numbers from 1.
struct TableReading {
    Table rows;
    std::vector<std::string> taken;
    std::vector<std::string> leftOut;
};

/// Reads a table as spreadsheets, design tools, NumPy, pandas, R, MATLAB and people write it.
/// Throws InputError with `name` and the line.
TableReading readTable(std::string_view text, const std::string& name,
                       TablePart part = TablePart::Probes);

/// The rows of readTable.
Table parseTable(std::string_view text, const std::string& name,
                 TablePart part = TablePart::Probes);

/// One row to a line, in a form that parseTable reads back exactly.
std::string tableText(const Table& table);

/// 0 for a table of 0 and 1, and 1 for a table of 1 and 2. Either may be an orthogonal array, whose
/// lower level stands for −1 and whose upper for +1.
std::optional<int> lowerLevel(const Table& table);
bool isBinary(const Table& table);

/// With −1 and +1 for those levels. Any other table stays as it is.
Table withSigns(Table table);

} // namespace perturblab
