#pragma once

#include "core/table/lines.h"

namespace perturblab {

struct TableLayout {
    Cells header;                    ///< A heading for each column, or none at all.
    std::span<const TableLine> rows; ///< All of one length.
};

/// Parts the rows from the titles and the header above them. Throws TableError.
TableLayout layoutOf(const TableLines& lines, char separator);

} // namespace perturblab
