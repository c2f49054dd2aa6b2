#include "core/table/table_text.h"

#include "core/base/text.h"
#include "core/io/csv.h"
#include "core/io/text_file.h"
#include "core/table/stages.h"

#include <array>
#include <cmath>

namespace perturblab {
namespace {

/// Reads cells as numbers, and refuses a table that mixes notations.
class CellReader {
public:
    double read(const TableLine& line, std::size_t column)
    {
        const std::string& cell = line.cells[column];
        const std::optional<double> value = valueOfCell(cell);
        const auto refuse = [&](std::string_view reason) {
            return TableError{line.number,
                              concat("Column ", column + 1, " holds ",
                                     cell.empty() ? "nothing" : inQuotes(cell), reason)};
        };
        if (!value || !std::isfinite(*value))
            throw refuse(", where a number is needed.");
        if (cell.size() > 2 && cell[0] == '0' && isDigits(cell))
            throw refuse(", which may be several levels run together. Separate them with spaces.");
        const bool isSign = cell == "+" || cell == "-";
        hasSigns_ = hasSigns_ || isSign;
        hasNumbers_ = hasNumbers_ || (!isSign && *value != 0);
        if (hasSigns_ && hasNumbers_) // A lone - may be a spreadsheet's zero, or a missing value.
            throw refuse(", so this table mixes lone signs and numbers. Write 1 and -1.");
        hasPoints_ = hasPoints_ || cell.find('.') != std::string::npos;
        hasCommas_ = hasCommas_ || cell.find(',') != std::string::npos;
        if (hasPoints_ && hasCommas_)
            throw TableError{line.number, concat(inQuotes(cell),
                                                 " mixes decimal points and commas in one "
                                                 "table. Use one, and no thousands separators.")};
        return *value;
    }

private:
    bool hasSigns_ = false;
    bool hasNumbers_ = false;
    bool hasPoints_ = false;
    bool hasCommas_ = false;
};

Table readCells(std::span<const TableLine> lines, const std::vector<std::size_t>& columns)
{
    CellReader reader;
    Table table;
    for (const TableLine& line : lines) {
        std::vector<double>& row = table.emplace_back();
        for (const std::size_t column : columns)
            row.push_back(reader.read(line, column));
    }
    return table;
}

/// The characters allowed in a column whose cells each hold a whole row, such as +-+ or 0110.
/// Empty for any other column.
std::string_view packedAlphabet(std::span<const TableLine> lines, std::size_t column)
{
    std::size_t signs = 0;
    std::size_t digits = 0;
    std::size_t withZero = 0;
    std::size_t withTwo = 0;
    for (const TableLine& line : lines) {
        const std::string& cell = line.cells[column];
        signs += cell.size() > 1 && isSigns(cell) ? 1 : 0;
        digits += cell.size() > 1 && isDigits(cell) ? 1 : 0;
        withZero += cell.find('0') != std::string::npos ? 1 : 0;
        withTwo += cell.find('2') != std::string::npos ? 1 : 0;
    }
    if (2 * (signs + digits) <= lines.size())
        return {};
    if (signs >= digits)
        return "+-0";
    return withTwo > withZero ? "12" : "01";
}

Table readPacked(std::span<const TableLine> lines, std::size_t column, std::string_view alphabet)
{
    const bool isSigned = alphabet[0] == '+';
    const TableLine& typical = lines[lines.size() / 2];
    Table table;
    for (const TableLine& line : lines) {
        const std::string& cell = line.cells[column];
        if (!consistsOf(cell, alphabet))
            throw TableError{
                line.number,
                concat(inQuotes(cell), " is not a row of ", alphabet[0], " and ", alphabet[1], ".",
                       isDigits(cell)
                           ? " If there are more than two levels, put spaces between them. If this "
                             "is one column of numbers, give it the heading r1."
                           : "")};
        if (cell.size() != typical.cells[column].size())
            throw TableError{line.number,
                             concat("This row has ", cell.size(), " levels, and line ",
                                    typical.number, " has ", typical.cells[column].size(), ".")};
        std::vector<double>& row = table.emplace_back();
        for (const char letter : cell)
            row.push_back(isSigned ? (letter == '+') - (letter == '-') : letter - '0');
    }
    return table;
}

TableReading readLayout(const TableLayout& layout, TablePart part)
{
    const ColumnChoice choice = chooseColumns(layout, part == TablePart::Probes ? 'r' : 'd');
    const std::string_view alphabet = choice.indices.size() == 1 && !choice.byName
                                          ? packedAlphabet(layout.rows, choice.indices[0])
                                          : std::string_view();
    TableReading reading{alphabet.empty() ? readCells(layout.rows, choice.indices)
                                          : readPacked(layout.rows, choice.indices[0], alphabet)};
    const auto nameOf = [&layout](std::size_t index) {
        return layout.header.empty() || layout.header[index].empty() ? std::to_string(index + 1)
                                                                     : layout.header[index];
    };
    std::vector<bool> isTaken(layout.rows[0].cells.size());
    for (const std::size_t index : choice.indices) {
        isTaken[index] = true;
        reading.taken.push_back(nameOf(index));
    }
    for (std::size_t index = 0; index < isTaken.size(); ++index)
        if (!isTaken[index])
            reading.leftOut.push_back(nameOf(index));
    if (!alphabet.empty())
        reading.taken = numberedColumns("", reading.rows[0].size());
    return reading;
}

bool readsBackAs(const std::string& text, const Table& table)
{
    try {
        return parseTable(text, "") == table;
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

TableReading readTable(std::string_view text, const std::string& name, TablePart part)
{
    TableLines lines;
    try {
        lines = plainRows(contentLines(text));
        const char separator = splitIntoCells(lines);
        const TableLayout layout = layoutOf(lines, separator);
        if (!layout.rows.empty())
            return readLayout(layout, part);
    } catch (const TableError& error) {
        // Bytes that are not UTF-8 are never a number, so they matter only where reading fails.
        for (const TableLine& line : lines)
            if (line.number == error.line)
                requireUtf8(line.text, name, line.number);
        throw InputError("", concat(name, ":", error.line, ": ", error.reason));
    }
    requireUtf8(text, name);
    throw InputError("", concat(name, ": There is no row of numbers."));
}

Table parseTable(std::string_view text, const std::string& name, TablePart part)
{
    return readTable(text, name, part).rows;
}

std::string tableText(const Table& table)
{
    std::string text;
    for (const std::vector<double>& row : table) {
        Cells cells;
        for (const double value : row)
            cells.push_back(exactText(value));
        text += joined(cells, "\t") + "\n";
    }
    if (table.empty() || readsBackAs(text, table))
        return text;
    return concat(joined(numberedColumns("r", table[0].size()), "\t"), "\n", text);
}

std::optional<int> lowerLevel(const Table& table)
{
    std::array<bool, 3> has{};
    for (const std::vector<double>& row : table) {
        for (const double value : row) {
            if (value != 0 && value != 1 && value != 2)
                return std::nullopt;
            has[static_cast<std::size_t>(value)] = true;
        }
    }
    if (has[0])
        return has[2] ? std::nullopt : std::optional(0);
    return has[1] && has[2] ? std::optional(1) : std::nullopt;
}

bool mayBeLevelCodes(const Table& table)
{
    return lowerLevel(table).has_value();
}

Table levelsAsSigns(Table table)
{
    if (const std::optional<int> lower = lowerLevel(table))
        for (std::vector<double>& row : table)
            for (double& value : row)
                value = value == *lower ? -1 : 1;
    return table;
}

} // namespace perturblab
