#pragma once

#include "core/table/header.h"

namespace perturblab {

struct ColumnChoice {
    std::vector<std::size_t> indices; ///< The chosen columns, counted from 0.
    bool byName = false;              ///< They were headed r1, r2, …, so nothing was guessed.
};

/// Chooses the columns that hold directions. These are the ones headed `letter` and 1, 2, …, or
/// else r1, r2, …. Without such headings, it takes all but the bookkeeping columns of design tools,
/// such as run order and blocks. Throws TableError for a column that could be either.
ColumnChoice chooseColumns(const TableLayout& layout, char letter);

} // namespace perturblab
