// The measurements of a log as CSV files. They are exports, whose columns may be added to but never
// changed. Up to release 1.2 they were the log itself.
#pragma once

#include "core/io/file_set.h"
#include "core/program/log_content.h"

namespace perturblab {

enum class LogTable : std::uint8_t { Search, Confirmations };

inline constexpr std::array logTables{LogTable::Search, LogTable::Confirmations};

const char* fileNameOf(LogTable table);

/// The headings of a table that ends in a point: `first`, then the variables that have names of
/// their own, and then x1 … xp.
std::vector<std::string> headingsWithPoint(std::vector<std::string> first, const Problem& problem);
/// The cells of a point under those headings.
Vector cellsOfPoint(const Problem& problem, VectorView x);

/// The rows are sorted, so that their order does not depend on which copy finished first.
void writeLogTable(std::ostream& out, const LogContent& log, LogTable table);

/// Adds both tables, and the settings that they were measured under.
void addLogExports(FileSet& files, const std::filesystem::path& folder, const LogContent& log);

/// Adds the rows of a CSV file to the log, whose methods they must name. The file may have been
/// saved again by a spreadsheet. Throws InputError if it is some other table.
void readLogTable(std::string_view bytes, const std::string& fileName, LogTable table,
                  LogContent& log);

} // namespace perturblab
