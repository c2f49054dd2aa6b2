#pragma once

#include "perturblab/experiment.h"

namespace perturblab {

/// Which columns to take from the output of `perturblab sequence`.
enum class TablePart : std::uint8_t { Probes, Moves };

/// Reads numbers as spreadsheets, pandas, R and people write them. Throws InputError with `name`
/// and the line.
Table parseTable(std::string_view text, const std::string& name,
                 TablePart part = TablePart::Probes);

/// One row to a line, in a form that parseTable reads back exactly.
std::string tableText(const Table& table);

/// A table of 0 and 1 may be an orthogonal array, in which 0 stands for −1.
bool isBinary(const Table& table);
Table withSigns(Table binary);

} // namespace perturblab
