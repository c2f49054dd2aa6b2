#pragma once

#include "core/table/header.h"

namespace perturblab {

struct ColumnChoice {
    std::vector<std::size_t> indices;
    bool byName = false; ///< Headed r1, r2, …, which leaves nothing to guess.
};

/// The columns that hold directions: those headed `letter` and 1, 2, …, or else all but a design
/// tool's bookkeeping. Throws TableError for a column that could be either.
ColumnChoice chooseColumns(const TableLayout& layout, char letter);

} // namespace perturblab
