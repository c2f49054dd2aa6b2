#include "core/table/stages.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace perturblab {
namespace {

/// What a column's heading and cells show.
struct ColumnTraits {
    std::size_t index = 0;
    std::string heading;
    std::string series; ///< See seriesOf().
    bool isBlank = true;
    bool isText = true;         ///< No cell is a number or signs.
    bool isPacked = true;       ///< Every cell is several signs or digits.
    bool isSignPattern = false; ///< It is packed, and some cell is not a number.
    bool isDistinct = true;
    bool isWhole = true; ///< Every cell is a whole number, 0 or more.
    bool isConstant = false;
    bool numbersRows = false; ///< The cells count the rows from 0 or 1, in any order.
    bool isCoded = false;     ///< The cells are design levels: −1, 0 and 1, or 1 and 2.
    bool hasNegative = false;
};

using ColumnList = std::vector<ColumnTraits>;

/// The family of headings to which this one belongs: "x#" for x1 and x2, "A" for A, B and C:Time,
/// and "" for a heading of no family.
std::string seriesOf(const std::string& heading)
{
    const std::string name = lowerCase(heading.substr(0, heading.find(':')));
    if (name.size() == 1 && name[0] >= 'a' && name[0] <= 'z')
        return "A";
    const std::size_t last = name.find_last_not_of("0123456789") + 1;
    return last < name.size() ? concat(name.substr(0, last), "#") : "";
}

ColumnTraits traitsOf(const TableLayout& layout, std::size_t index)
{
    ColumnTraits column{.index = index,
                        .heading = layout.header.empty() ? "" : layout.header[index]};
    column.series = seriesOf(column.heading);
    std::set<std::string_view> cells;
    std::set<double> values;
    bool numeric = true;
    for (const TableLine& row : layout.rows) {
        const std::string& cell = row.cells[index];
        if (!cells.insert(cell).second) {
            column.isDistinct = false;
            continue;
        }
        const std::optional<double> value = valueOfCell(cell);
        column.isBlank &= cell.empty() || cell == "•" || cell == "." || cell == "*";
        column.isText &= !isEntry(cell) && !cell.starts_with('#');
        column.isPacked &= cell.size() > 1 && (isSigns(cell) || isDigits(cell));
        column.isSignPattern |= !value;
        column.isWhole &= value && *value >= 0 && *value == std::floor(*value);
        numeric &= value.has_value();
        values.insert(value.value_or(0));
    }
    const auto isAmong = [&](const std::set<double>& levels) {
        return numeric && std::ranges::includes(levels, values);
    };
    const double least = *values.begin();
    const std::size_t height = layout.rows.size();
    column.isSignPattern &= column.isPacked;
    column.hasNegative = least < 0;
    column.isCoded = isAmong({-1, 0, 1}) || isAmong({1, 2});
    // With only two rows, either pattern could be chance.
    column.isConstant = height > 2 && column.isWhole && values.size() == 1;
    column.numbersRows = height > 2 && column.isWhole && values.size() == height && least <= 1 &&
                         *values.rbegin() - least + 1 == static_cast<double>(height);
    return column;
}

/// The series to which most headings belong, if two or more do.
std::string mainSeries(const ColumnList& columns)
{
    std::map<std::string, int> counts{{"", 1}};
    for (const ColumnTraits& column : columns)
        counts[column.series] += column.series.empty() ? 0 : 1;
    return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })
        ->first;
}

/// The columns headed `letter` and 1, 2, …, in that order.
std::vector<std::size_t> columnsHeaded(const Cells& header, char letter)
{
    std::map<std::string, std::size_t> indices;
    for (std::size_t i = 0; i < header.size(); ++i)
        indices.emplace(lowerCase(header[i]), i);
    std::vector<std::size_t> columns;
    // Headings that start at r0 are not ours, and taking r1, r2, … would lose a column.
    while (!indices.contains(concat(letter, 0)) &&
           indices.contains(concat(letter, columns.size() + 1)))
        columns.push_back(indices[concat(letter, columns.size() + 1)]);
    return columns;
}

/// Design-Expert heads its responses R1, R2, …, after the factors A, B, ….
bool namesResponses(const Cells& header)
{
    return std::ranges::count(header, "R1") > 0 &&
           std::ranges::count_if(header, [](const std::string& heading) {
               const std::string series = seriesOf(heading);
               return !series.empty() && series != "r#" && series != "d#";
           }) > 1;
}

/// Whether the heading, without case or punctuation, is in a list with spaces around each name.
bool isOneOf(const std::string& heading, std::string_view names)
{
    std::string plain = lowerCase(heading);
    std::erase_if(plain, [](char letter) { return consistsOf({&letter, 1}, " ._-:#"); });
    return names.find(concat(" ", plain, " ")) != std::string_view::npos;
}

bool isKnownBookkeeping(const ColumnTraits& column, bool isLeading)
{
    if (isOneOf(column.heading, " index id row run runs runno runnumber runorder std stdorder "
                                "standardorder unnamed0 block blocks blk pttype pointtype centerpt "
                                "spacetype buildtype pattern replicate replication wholeplots "))
        return true;
    // These could also name a factor, whose levels would repeat.
    const bool isAmbiguous =
        column.heading.empty() || isOneOf(column.heading, " n k i no nr step ");
    return isLeading && column.isDistinct && (column.isText || (isAmbiguous && column.isWhole));
}

bool isResponse(const ColumnTraits& column, const Cells& header)
{
    const std::string name = lowerCase(column.heading);
    const bool followsX = column.index > 0 && lowerCase(header[column.index - 1]) == "x";
    return name.starts_with("response") || (column.series == "r#" && namesResponses(header)) ||
           (name == "y" && !followsX && column.index > 1 && column.index + 1 == header.size());
}

[[noreturn]] void refuseColumn(const TableLayout& layout, const ColumnTraits& column,
                               std::string_view finding)
{
    throw TableError{
        layout.rows[0].number,
        concat("Column ", column.index + 1,
               column.heading.empty() ? "" : concat(", ", inQuotes(column.heading), ","), " ",
               finding,
               ", so it may not belong to the directions. Delete it, or "
               "head the columns to be used r1, r2, and so on.")};
}

/// Drops empty columns, R's row labels, and columns headed as bookkeeping or as responses.
ColumnList withoutBookkeeping(const ColumnList& all, const TableLayout& layout)
{
    const bool headed = !layout.header.empty();
    ColumnList kept;
    for (const ColumnTraits& column : all) {
        const std::string& first = layout.rows[0].cells[column.index];
        const bool isLabel = column.isText && first.starts_with('<') && first.ends_with('>');
        const bool numbersPackedRows = all.size() == 2 && column.numbersRows && all[1].isPacked;
        const bool isKnown = headed && !(column.isSignPattern && all.size() <= 2) &&
                             (isKnownBookkeeping(column, kept.empty()) ||
                              isResponse(column, layout.header) || column.isSignPattern);
        const bool isEmpty = column.isBlank && (headed || (kept.empty() && first.empty()));
        if (!isLabel && !numbersPackedRows && !isKnown && !isEmpty)
            kept.push_back(column);
    }
    return kept.empty() ? ColumnList{all.back()} : kept;
}

/// Drops a column of row numbers if its heading differs from those of the directions. Otherwise the
/// column is ambiguous, and may be refused. If every column numbers the rows, the table is a Latin
/// hypercube and all are kept.
void dropRowNumbers(ColumnList& columns, const TableLayout& layout)
{
    if (std::ranges::all_of(columns, &ColumnTraits::numbersRows))
        return;
    const std::string series = mainSeries(columns);
    const bool isDesign = std::ranges::all_of(
        columns, [](const ColumnTraits& column) { return column.numbersRows || column.isCoded; });
    std::erase_if(columns, [&](const ColumnTraits& column) {
        const bool hasDistinctHeading =
            !layout.header.empty() && (series.empty() || column.series != series);
        if (column.numbersRows && !hasDistinctHeading && (isDesign || layout.rows.size() > 3))
            refuseColumn(layout, column, "numbers the rows");
        return column.numbersRows && hasDistinctHeading;
    });
}

/// Blocks and point types are small whole numbers, and so are some columns of a design. They are
/// left out where they stand between the rows' numbers and a series of headings such as A, B, C.
void dropGroupNumbers(ColumnList& columns, const TableLayout& layout, bool isNumbered)
{
    const std::string series = mainSeries(columns);
    if (isNumbered && !series.empty()) {
        const auto first = std::ranges::find(columns, series, &ColumnTraits::series);
        const auto isGroup = [](const ColumnTraits& column) { return column.isWhole; };
        const bool hasSigns = std::ranges::any_of(columns, &ColumnTraits::hasNegative);
        for (auto column = columns.begin(); column != first; ++column)
            if (column->isWhole && !column->isConstant && !hasSigns)
                refuseColumn(layout, *column, "may number blocks");
        columns.erase(std::remove_if(columns.begin(), first, isGroup), first);
    }
    const auto codedCount = std::ranges::count_if(
        columns, [](const ColumnTraits& column) { return column.isCoded && !column.isConstant; });
    const auto signedCount = std::ranges::count_if(
        columns, [](const ColumnTraits& column) { return column.isCoded && column.hasNegative; });
    for (const ColumnTraits& column : columns) {
        if (layout.rows.size() < 4 || column.isText || (!series.empty() && column.series == series))
            continue;
        if (column.isConstant && columns.size() > 1)
            refuseColumn(layout, column, "holds one number throughout");
        if ((column.isWhole && signedCount > 1) ||
            (!column.isCoded && codedCount > 1 && (column.isWhole || !series.empty())))
            refuseColumn(layout, column, "does not have the levels of the others");
    }
}

} // namespace

ColumnChoice chooseColumns(const TableLayout& layout, char letter)
{
    for (const char initial : {letter, 'r'})
        if (std::vector<std::size_t> indices = columnsHeaded(layout.header, initial);
            !indices.empty() && !namesResponses(layout.header))
            return {std::move(indices), true};

    ColumnList all;
    for (std::size_t index = 0; index < layout.rows[0].cells.size(); ++index)
        all.push_back(traitsOf(layout, index));
    ColumnList columns = withoutBookkeeping(all, layout);
    dropRowNumbers(columns, layout);
    if (!layout.header.empty())
        dropGroupNumbers(columns, layout, std::ranges::any_of(all, &ColumnTraits::numbersRows));
    ColumnChoice choice;
    for (const ColumnTraits& column : columns)
        choice.indices.push_back(column.index);
    return choice;
}

} // namespace perturblab
