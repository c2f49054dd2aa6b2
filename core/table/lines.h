#pragma once

// What the stages of reading a table share: its lines, and what their cells look like.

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

/// Thrown by the stages, and given the table's name by readTable.
struct TableError {
    std::size_t line = 0;
    std::string reason;
};

/// Without comments, empty rows and ruled lines, and with a plain - for every minus.
TableLines contentLines(std::string_view text);

/// Fills in the cells, and returns the separator that it found.
char splitIntoCells(TableLines& lines);

Cells wordsOf(std::string_view text);
bool consistsOf(std::string_view text, std::string_view letters);
bool isDigits(std::string_view text);

/// Such as "+" or "+-0-".
bool isSigns(std::string_view cell);

/// A number, or ±1 for a lone sign.
std::optional<double> valueOfCell(const std::string& cell);

/// A number or signs.
bool isEntry(const std::string& cell);

/// The first of the lines that have the commonest number of cells. Those with no entry do not
/// count, unless all are such.
const TableLine& typicalLine(std::span<const TableLine> lines);

} // namespace perturblab
