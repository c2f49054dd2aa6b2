// A sweep's output. Add to the CSV columns, but never change them.
#pragma once

#include "core/compare/sweep.h"
#include "core/io/file_set.h"
#include "core/report/result_table.h"

namespace perturblab {

void writeSweep(std::ostream& out, const Sweep& sweep);

/// A row for each case and a column for each method, with the median error and its interval.
ResultTable sweepTable(const Sweep& finished);

/// Adds the files of `sweep --out`, except the figure and the tables.
void addSweepFiles(FileSet& files, const std::filesystem::path& folder, const Sweep& finished,
                   bool runCurves);

} // namespace perturblab
