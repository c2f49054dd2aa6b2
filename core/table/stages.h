#pragma once

// The stages of reading a table of text, and the tests on cells that they share.

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace perturblab {

using Cells = std::vector<std::string>;

struct TableLine {
    std::size_t number = 0;
    std::string text;
    Cells cells;
};

using TableLines = std::vector<TableLine>;

/// Thrown by any stage of reading. readTable() turns it into an InputError with the table's name.
struct TableError {
    std::size_t line = 0;
    std::string reason;
};

Cells wordsOf(std::string_view text);
bool consistsOf(std::string_view text, std::string_view letters);
bool isDigits(std::string_view text);

/// Whether the cell is one or more levels written as signs, such as "+" or "+-0-".
bool isSigns(std::string_view cell);

/// The cell's number, or ±1 for a lone sign.
std::optional<double> valueOfCell(const std::string& cell);

/// Whether the cell is data: a number or signs.
bool isEntry(const std::string& cell);

/// The first line that has the commonest number of cells. Only lines with an entry are counted.
const TableLine& typicalLine(std::span<const TableLine> lines);

// The stages, in the order in which readTable() takes them.

/// Splits text into lines, without comments, empty rows and ruled lines. Every minus becomes -.
TableLines contentLines(std::string_view text);

/// Rewrites what NumPy, pandas, R and MATLAB print as one row to a line: without brackets, with
/// wrapped rows and blocks of columns joined, and with a common factor applied. Other text stays
/// as it is. Throws TableError.
TableLines plainRows(TableLines lines);

/// Fills in the cells, and returns the separator that it found.
char splitIntoCells(TableLines& lines);

struct TableLayout {
    Cells header;                    ///< A heading for each column, or empty.
    std::span<const TableLine> rows; ///< All have the same number of cells.
};

/// Separates the rows of data from the titles and the header above them. Throws TableError.
TableLayout layoutOf(const TableLines& lines, char separator);

struct ColumnChoice {
    std::vector<std::size_t> indices; ///< The chosen columns, counted from 0.
    bool byName = false;              ///< They were headed r1, r2, …, so nothing was guessed.
};

/// Chooses the columns that hold directions. These are the ones headed `letter` and 1, 2, …, or
/// else r1, r2, …. Without such headings, it takes all but the bookkeeping columns of design tools,
/// such as run order and blocks. Throws TableError for a column that could be either.
ColumnChoice chooseColumns(const TableLayout& layout, char letter);

} // namespace perturblab
