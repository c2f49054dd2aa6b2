#include "core/program/log_tables.h"

#include "core/base/text.h"
#include "core/io/csv.h"
#include "core/io/text_file.h"
#include "core/problem/names.h"

#include <algorithm>

namespace perturblab {
namespace {

using Cells = std::vector<std::string>;

Cells leadingHeadings(LogTable table)
{
    if (table == LogTable::Search)
        return {"method", "replication", "measurement", "seed", "y"};
    return {"method", "replication", "at", "after", "seed", "y"};
}

bool hasOwnName(const Problem& problem, std::size_t i)
{
    return !problem.names.empty() && problem.names[i] != concat("x", i + 1);
}

/// The apostrophes that keep a name from being a formula may have been added or dropped.
std::string_view withoutApostrophes(std::string_view name)
{
    return name.substr(std::min(name.find_first_not_of('\''), name.size()));
}

/// Returns what is wrong with the row, or "".
std::string readRow(const Cells& cells, LogTable table, std::size_t columns, LogContent& log)
{
    if (cells.size() != columns)
        return concat("it has ", cells.size(), " cells, and not ", columns);
    if (!isUtf8(cells[0]))
        return "it is not UTF-8. Open the file, and save it as UTF-8";
    const auto isNamed = [&](const LoggedMethod& logged) {
        return withoutApostrophes(logged.method.name) == withoutApostrophes(cells[0]);
    };
    if (const auto count = std::ranges::count_if(log.methods, isNamed); count != 1)
        return concat(count == 0 ? "no method" : "more than one method", " of ", settingsFileName,
                      " is named ", inQuotes(cells[0]));
    const bool isSearch = table == LogTable::Search;
    const std::size_t y = isSearch ? 4 : 5;
    Cells words{isSearch ? "search" : cells[2],
                concat(std::ranges::find_if(log.methods, isNamed) - log.methods.begin() + 1),
                cells[1],
                cells[y - 2],
                cells[y - 1],
                "0",
                cells[y].empty() ? "nan" : cells[y]};
    words.insert(words.end(), cells.end() - log.settings.problem.dimension, cells.end());
    return log.addFromWords(words);
}

} // namespace

const char* fileNameOf(LogTable table)
{
    return table == LogTable::Search ? "measurements.csv" : "confirmations.csv";
}

Cells headingsWithPoint(Cells first, const Problem& problem)
{
    const Cells numbered = numberedColumns("x", problem.dimension);
    Cells headings = first;
    for (std::size_t i = 0; i < numbered.size(); ++i)
        if (const std::string name = variableName(problem, i); hasOwnName(problem, i))
            headings.push_back(std::ranges::count(first, name) > 0 ? name + " (variable)" : name);
    headings.insert(headings.end(), numbered.begin(), numbered.end());
    return headings;
}

Vector cellsOfPoint(const Problem& problem, VectorView x)
{
    Vector cells;
    for (std::size_t i = 0; i < x.size(); ++i)
        if (hasOwnName(problem, i))
            cells.push_back(x[i]);
    cells.insert(cells.end(), x.begin(), x.end());
    return cells;
}

void writeLogTable(std::ostream& out, const LogContent& log, LogTable table)
{
    CsvWriter csv(out);
    csv.row(headingsWithPoint(leadingHeadings(table), log.settings.problem));
    log.forEach([&](std::size_t method, std::size_t replication, const Measurement& taken) {
        if ((taken.purpose == Purpose::Search) != (table == LogTable::Search))
            return;
        // The counts go as text, since CsvWriter would write 100000 as 1e+05.
        csv.add(log.methods[method].method.name);
        csv.add(concat(replication + 1));
        if (table == LogTable::Confirmations)
            csv.add(nameOf(taken.purpose));
        csv.row(concat(taken.number), concat(taken.seed), taken.value,
                cellsOfPoint(log.settings.problem, taken.x));
    });
}

void addLogExports(FileSet& files, const std::filesystem::path& folder, const LogContent& log)
{
    for (const LogTable table : logTables)
        files.add(folder / fileNameOf(table),
                  [&](std::ostream& out) { writeLogTable(out, log, table); });
    files.add(folder / settingsFileName, log.settingsText());
}

void readLogTable(std::string_view bytes, const std::string& fileName, LogTable table,
                  LogContent& log)
{
    const std::string text = decodeText(bytes, fileName);
    const std::size_t separatorAt = text.find_first_of(",;\t");
    const std::vector<CsvRow> rows =
        wholeCsvRows(text, separatorAt == std::string::npos ? ',' : text[separatorAt]);
    if (rows.empty())
        return;
    const Cells& headings = rows[0].cells;
    const Cells first = leadingHeadings(table);
    const Cells last = numberedColumns("x", log.settings.problem.dimension);
    if (headings.size() < first.size() + last.size() ||
        !std::equal(first.begin(), first.end(), headings.begin()) ||
        !std::equal(last.rbegin(), last.rend(), headings.rbegin()))
        throw InputError("log", concat(fileName,
                                       " does not have the columns of a log of "
                                       "measurements: ",
                                       joined(first, ", "), ", and x1 to ", last.back(), "."));
    for (const CsvRow& row : std::span(rows).subspan(1))
        log.noteDamage(fileName, row.line, readRow(row.cells, table, headings.size(), log));
    log.isFromCsv = true;
}

} // namespace perturblab
