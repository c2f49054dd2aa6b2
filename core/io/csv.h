#pragma once

#include "core/base/numbers.h"

#include <ostream>
#include <string>

namespace perturblab {

/// Writes CSV as in RFC 4180. Numbers read back exactly in any locale. Infinity is written as
/// `inf`, and NaN as an empty cell.
class CsvWriter {
public:
    explicit CsvWriter(std::ostream& stream, char separator = ',')
        : stream_(stream), separator_(separator)
    {
    }

    /// Adds a cell to the row for each text or number, and for each element of a list.
    template <typename... Cells>
    void add(const Cells&... cells)
    {
        (addCell(cells), ...);
    }

    void endRow();

    template <typename... Cells>
    void row(const Cells&... cells)
    {
        add(cells...);
        endRow();
    }

private:
    template <typename Cell>
    void addCell(const Cell& cell)
    {
        if constexpr (std::is_arithmetic_v<Cell>)
            addNumber(static_cast<double>(cell));
        else if constexpr (std::is_convertible_v<Cell, std::string_view>)
            addText(cell);
        else
            for (const auto& element : cell)
                addCell(element);
    }

    void addNumber(double value);

    /// Text that a spreadsheet would take for a formula gets a leading apostrophe.
    void addText(std::string_view text);

    std::ostream& stream_;
    char separator_;
    std::string line_;
};

struct CsvRow {
    std::size_t line = 0; ///< The one on which it begins, from 1.
    std::vector<std::string> cells;
};

/// Reads CSV with \n line ends. It skips empty rows, and a last one that has no line end.
std::vector<CsvRow> wholeCsvRows(std::string_view text, char separator);

/// Headings such as x1, x2, …
std::vector<std::string> numberedColumns(std::string_view letter, std::size_t count);

} // namespace perturblab
