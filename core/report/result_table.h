#pragma once

#include "core/engine/summary.h"

namespace perturblab {

/// The results as people read them, in the window, the terminal or a paper.
struct ResultTable {
    struct Row {
        std::string name;
        Vector values; ///< One for each heading after the first.
        /// The values as shown, if they have their own digits.
        std::vector<std::string> texts = {};
        std::string group = {};               ///< Of a group of rows that begins with this one.
        std::optional<std::size_t> best = {}; ///< The index of a value that is printed in bold.
    };

    /// A column as a document has it, where an interval is one column.
    struct Column {
        std::string key;
        std::string heading;
        std::size_t value = 0; ///< The index in `values`. An interval's upper end is the next.
        bool isInterval = false;
        /// 0 for a column that is always shown by default. The others are added in rising
        /// order of priority, while they fit.
        int priority = 0;
        bool holdsInterval = false; ///< The next two values are an interval, in the same cell.
    };

    std::vector<std::string> headings;
    std::vector<Row> rows;
    std::size_t divergedColumn = 0;   ///< The index in `values` of the only count.
    bool percentages = false;         ///< The other values are percentages, shown to one decimal.
    std::vector<std::string> notes;   ///< Sentences that go beneath it in a document.
    std::vector<Column> columns = {}; ///< Those after the names.
    std::string groupHeading = {};    ///< If set, a column of the groups comes before the names.

    /// A value such as 5.762e-3, or "inf", or "-" if it is undefined. `digits` are the significant
    /// ones, or those of a percentage of 10 or more. By default they are four, or three for a
    /// percentage.
    std::string cellText(const Row& row, std::size_t column, std::optional<int> digits = {}) const;
};

/// A table of the final errors, with any published values.
/// For a user's program it has each run's answer.
ResultTable resultTable(const Snapshot& finished);

/// Replaces control characters, such as line ends, with spaces.
std::string withoutControls(std::string text);

std::string alignedText(const ResultTable& table);

/// Tab-separated and in full precision, for pasting into a spreadsheet.
std::string spreadsheetText(const ResultTable& table);

} // namespace perturblab
