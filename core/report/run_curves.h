// run_curves.csv, which has a row for each checkpoint of each run.
#pragma once

#include "core/compare/cell.h"
#include "core/io/csv.h"

namespace perturblab {

/// `caseHeadings` are those of the last columns, which name the case.
void writeRunCurveHeadings(CsvWriter& csv, const std::vector<std::string>& caseHeadings);
/// `addCase` adds those columns to a row.
void writeRunCurves(CsvWriter& csv, const std::string& method, const Cell& cell,
                    const std::function<void()>& addCase);

/// The whole file for one experiment. It makes the runs again, a few at a time.
void writeRunCurvesOfPlan(std::ostream& out, const Plan& plan);

/// Adds the value of a varied key, as a number if it is one.
void addVariedValue(CsvWriter& csv, const std::string& value);

} // namespace perturblab
