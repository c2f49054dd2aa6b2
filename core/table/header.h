#pragma once

#include "core/table/lines.h"

namespace perturblab {

struct TableLayout {
    Cells header;                    ///< A heading for each column, or empty.
    std::span<const TableLine> rows; ///< All have the same number of cells.
};

/// Separates the rows of data from the titles and the header above them. Throws TableError.
TableLayout layoutOf(const TableLines& lines, char separator);

} // namespace perturblab
