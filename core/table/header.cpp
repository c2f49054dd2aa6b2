#include "core/table/stages.h"

#include "core/base/text.h"
#include "core/io/text_file.h"

#include <algorithm>
#include <set>

namespace perturblab {
namespace {

using LineSpan = std::span<const TableLine>;

bool hasLettersInARow(std::string_view text, int count)
{
    int run = 0;
    return std::ranges::any_of(lowerCase(text), [&](char letter) {
        run = letter >= 'a' && letter <= 'z' ? run + 1 : 0;
        return run >= count;
    });
}

/// Whether the word is a number, a mistyped one, or what a program prints for a missing one.
bool resemblesNumber(const std::string& word)
{
    return isEntry(word) || word == "NA" || word == "NaN" || word == "nan" ||
           (word.size() > 1 && word[0] == '#') ||
           (consistsOf(word.substr(0, 1), "0123456789+-.") && !hasLettersInARow(word, 2));
}

bool resemblesPackedRow(const TableLine& line, const TableLine& typical)
{
    const std::string& cell = line.cells[0];
    const auto isLevel = [](char letter) { return consistsOf({&letter, 1}, "+-012"); };
    return typical.cells.size() == 1 && cell.size() == typical.cells[0].size() &&
           2 * std::ranges::count_if(cell, isLevel) > std::ssize(cell);
}

/// Whether the cell is a letter that is easily mistaken for 1 or 0.
bool resemblesDigit(const std::string& cell)
{
    return cell.size() == 1 && consistsOf(cell, "lIOo");
}

/// Whether the cell would be an entry if its byte that is not UTF-8 were a minus, as a dash may be.
bool resemblesGarbledEntry(const std::string& cell)
{
    const auto odd = std::ranges::find_if(cell, [](unsigned char byte) { return byte >= 0x80; });
    return !isUtf8(cell) && isEntry(replaced(cell, {&*odd, 1}, "-"));
}

/// A row with a typing error must be refused, not passed over as a title or a header.
bool resemblesRow(const TableLine& line, const TableLine& typical)
{
    if (line.cells.size() == typical.cells.size() &&
        (std::ranges::any_of(line.cells, isEntry) ||
         std::ranges::all_of(line.cells, resemblesGarbledEntry) ||
         std::ranges::all_of(line.cells, resemblesDigit) || resemblesPackedRow(line, typical)))
        return true;
    const auto isPunctuation = [](char letter) { return consistsOf({&letter, 1}, ",;|\""); };
    std::string text = line.text;
    std::ranges::replace_if(text, isPunctuation, ' ');
    const Cells words = wordsOf(text);
    const std::ptrdiff_t numbers = std::ranges::count_if(words, resemblesNumber);
    return 2 * numbers > std::ssize(words) ||
           (numbers > 0 && !hasLettersInARow(text, 3) && text.find('=') == std::string::npos);
}

bool countsFrom(std::span<const std::string> cells, std::size_t first)
{
    for (std::size_t i = 0; i < cells.size(); ++i)
        if (cells[i] != std::to_string(first + i))
            return false;
    return !cells.empty();
}

/// True if the first cells could be an index: all different, and each a count or a name.
bool startWithLabels(LineSpan rows)
{
    std::set<std::string> labels;
    return std::ranges::all_of(rows, [&labels](const TableLine& row) {
        const std::string& cell = row.cells[0];
        return (isDigits(cell) || !isEntry(cell)) && labels.insert(cell).second;
    });
}

std::set<double> levelsIn(LineSpan rows)
{
    std::set<double> levels;
    for (const TableLine& row : rows)
        for (const std::string& cell : row.cells)
            levels.insert(valueOfCell(cell).value_or(0.5));
    return levels;
}

/// Whether the line is a header of column numbers. pandas numbers columns from 0, and books of
/// orthogonal arrays from 1. Throws TableError if the line could also be a direction.
bool numbersTheColumns(const TableLine& line, LineSpan rows)
{
    const Cells& cells = line.cells;
    const auto counts = [](std::span<const std::string> part) {
        return countsFrom(part, 0) || countsFrom(part, 1);
    };
    if (rows.empty())
        return false;
    // Above a row numbered 2, a line that starts with text is row 1 with a typing error.
    if (!isEntry(cells[0]))
        return (cells[0].empty() && countsFrom(std::span(cells).subspan(1), 0)) ||
               (cells.size() > 2 && counts(std::span(cells).subspan(1)) && startWithLabels(rows) &&
                rows[0].cells[0] != "2");
    if (!counts(cells))
        return false;
    if (cells.size() + 1 == rows[0].cells.size())
        return rows.size() > 1 && startWithLabels(rows);
    const std::set<double> levels = levelsIn(rows);
    const bool fromZero = cells[0] == "0";
    const bool couldBeRow = std::ranges::all_of(cells, [&levels](const std::string& cell) {
        return levels.contains(valueOfCell(cell).value_or(0));
    });
    const bool overSigns = levels == std::set{-1.0, 1.0};
    const bool overLevels =
        overSigns || levels == std::set{0.0, 1.0} || levels == std::set{1.0, 2.0};
    const bool isUnclear =
        cells.size() > 2 ? (fromZero ? couldBeRow : overLevels) : cells.size() == 2 && overSigns;
    if (isUnclear)
        throw TableError{line.number, concat("This line may number the columns, or be a direction. "
                                             "Delete it, or write ",
                                             cells[0], ".0 if it is a direction.")};
    return fromZero && cells.size() > 2;
}

/// Aligns a line's cells with the columns, as headings. The result is empty if they do not fit.
Cells alignedHeader(Cells cells, LineSpan rows, char separator)
{
    const std::size_t width = rows[0].cells.size();
    // R and pandas give their index no heading.
    if (cells.size() + 1 == width && startWithLabels(rows))
        cells.insert(cells.begin(), "");
    // The column for the response is often still empty.
    if (cells.size() > width && separator != ' ' && width > 1)
        cells.resize(width);
    return cells.size() == width ? cells : Cells();
}

/// Chooses the header among the last three lines, which may hold names and units. The line with the
/// most headings wins, and of equal lines the last.
Cells headerAmong(LineSpan lines, LineSpan rows, char separator)
{
    const auto filled = [](const Cells& cells) {
        return std::ssize(cells) - std::ranges::count(cells, "");
    };
    Cells best;
    for (const TableLine& line : lines.last(std::min<std::size_t>(lines.size(), 3)))
        if (Cells cells = alignedHeader(line.cells, rows, separator); filled(cells) >= filled(best))
            best = std::move(cells);
    return best;
}

void refuseRaggedRows(LineSpan rows)
{
    const TableLine& typical = typicalLine(rows);
    for (const TableLine& row : rows)
        if (row.cells.size() != typical.cells.size())
            throw TableError{row.number,
                             concat("This row has ", row.cells.size(), " cells, and line ",
                                    typical.number, " has ", typical.cells.size(), ".")};
}

} // namespace

TableLayout layoutOf(const TableLines& lines, char separator)
{
    if (lines.empty())
        return {};
    const TableLine& typical = typicalLine(lines);
    LineSpan rows = lines;
    while (!rows.empty() && !resemblesRow(rows[0], typical))
        rows = rows.subspan(1);
    if (rows.empty())
        return {};
    // Under a header of names, 0, 1, 2 is a row like any other.
    const auto above = [&] { return LineSpan(lines).first(lines.size() - rows.size()); };
    const bool isNamed = !above().empty() && above().back().cells.size() == rows[0].cells.size() &&
                         (separator != ' ' || above().back().cells[0] == "r1");
    if (!isNamed && numbersTheColumns(rows[0], rows.subspan(1)))
        rows = rows.subspan(1);
    refuseRaggedRows(rows);
    return {headerAmong(above(), rows, separator), rows};
}

} // namespace perturblab
