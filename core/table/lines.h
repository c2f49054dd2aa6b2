#pragma once

// The lines and cells of a table of text, and the tests on them that all stages of reading use.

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

/// Splits text into lines, without comments, empty rows and ruled lines. Every minus becomes -.
TableLines contentLines(std::string_view text);

/// Fills in the cells, and returns the separator that it found.
char splitIntoCells(TableLines& lines);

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

} // namespace perturblab
