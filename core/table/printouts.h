#pragma once

#include "core/table/lines.h"

namespace perturblab {

/// Rewrites what NumPy, pandas, R and MATLAB print as one row to a line: without brackets, with
/// wrapped rows and blocks of columns joined, and with a common factor applied. Other text stays
/// as it is. Throws TableError.
TableLines plainRows(TableLines lines);

} // namespace perturblab
