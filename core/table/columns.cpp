#include "core/table/columns.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace perturblab {
namespace {

/// What a column's heading and cells show.
struct ColumnTraits {
    std::size_t place = 0;
    std::string heading;
    std::string series; ///< What the heading shares with others of its kind, if anything.
    bool blank = true;
    bool text = true;     ///< No cell is an entry.
    bool packed = true;   ///< Every cell is several signs or digits.
    bool pattern = false; ///< Packed, with signs.
    bool distinct = true;
    bool whole = true; ///< Whole numbers from 0.
    bool constant = false;
    bool counts = false; ///< The rows' numbers, in any order.
    bool coded = false;  ///< Levels of a design: from −1, 0 and 1, or from 1 and 2.
    bool negative = false;
};

using ColumnList = std::vector<ColumnTraits>;

/// "x" for x1 and x2, and "A" for all of A, B and C:Time.
std::string seriesOf(const std::string& heading)
{
    const std::string name = lowerCase(heading.substr(0, heading.find(':')));
    if (name.size() == 1 && name[0] >= 'a' && name[0] <= 'z')
        return "A";
    const std::size_t last = name.find_last_not_of("0123456789") + 1;
    return last < name.size() ? concat(name.substr(0, last), "#") : "";
}

ColumnTraits traitsOf(const TableLayout& layout, std::size_t place)
{
    ColumnTraits column{.place = place,
                        .heading = layout.header.empty() ? "" : layout.header[place]};
    column.series = seriesOf(column.heading);
    std::set<std::string_view> cells;
    std::set<double> values;
    bool numeric = true;
    for (const TableLine& row : layout.rows) {
        const std::string& cell = row.cells[place];
        if (!cells.insert(cell).second) {
            column.distinct = false;
            continue;
        }
        const std::optional<double> value = valueOfCell(cell);
        column.blank &= cell.empty() || cell == "•" || cell == "." || cell == "*";
        column.text &= !isEntry(cell) && !cell.starts_with('#');
        column.packed &= cell.size() > 1 && (isSigns(cell) || isDigits(cell));
        column.pattern |= !value;
        column.whole &= value && *value >= 0 && *value == std::floor(*value);
        numeric &= value.has_value();
        values.insert(value.value_or(0));
    }
    const auto isAmong = [&](const std::set<double>& levels) {
        return numeric && std::ranges::includes(levels, values);
    };
    const double least = *values.begin();
    const std::size_t height = layout.rows.size();
    column.pattern &= column.packed;
    column.negative = least < 0;
    column.coded = isAmong({-1, 0, 1}) || isAmong({1, 2});
    // Two rows are too few to tell anything by.
    column.constant = height > 2 && column.whole && values.size() == 1;
    column.counts = height > 2 && column.whole && values.size() == height && least <= 1 &&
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

std::vector<std::size_t> columnsHeaded(const Cells& header, char letter)
{
    std::map<std::string, std::size_t> places;
    for (std::size_t i = 0; i < header.size(); ++i)
        places.emplace(lowerCase(header[i]), i);
    std::vector<std::size_t> columns;
    // An r0 shows that they count from 0.
    while (!places.contains(concat(letter, 0)) &&
           places.contains(concat(letter, columns.size() + 1)))
        columns.push_back(places[concat(letter, columns.size() + 1)]);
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
    const bool isWeak = column.heading.empty() || isOneOf(column.heading, " n k i no nr step ");
    return isLeading && column.distinct && (column.text || (isWeak && column.whole));
}

bool isResponse(const ColumnTraits& column, const Cells& header)
{
    const std::string name = lowerCase(column.heading);
    const bool followsX = column.place > 0 && lowerCase(header[column.place - 1]) == "x";
    return name.starts_with("response") || (column.series == "r#" && namesResponses(header)) ||
           (name == "y" && !followsX && column.place > 1 && column.place + 1 == header.size());
}

[[noreturn]] void refuseColumn(const TableLayout& layout, const ColumnTraits& column,
                               std::string_view finding)
{
    throw TableFault{
        layout.rows[0].number,
        concat("Column ", column.place + 1,
               column.heading.empty() ? "" : concat(", ", inQuotes(column.heading), ","), " ",
               finding,
               ", so it may be no part of the directions. Delete it, or "
               "head the columns to be used r1, r2, and so on.")};
}

/// Without those that are empty, or that a heading or R's labels mark as bookkeeping.
ColumnList withoutKnownColumns(const ColumnList& all, const TableLayout& layout)
{
    const bool headed = !layout.header.empty();
    ColumnList kept;
    for (const ColumnTraits& column : all) {
        const std::string& first = layout.rows[0].cells[column.place];
        const bool isLabel = column.text && first.starts_with('<') && first.ends_with('>');
        const bool numbersPackedRows = all.size() == 2 && column.counts && all[1].packed;
        const bool isKnown = headed && !(column.pattern && all.size() <= 2) &&
                             (isKnownBookkeeping(column, kept.empty()) ||
                              isResponse(column, layout.header) || column.pattern);
        const bool isEmpty = column.blank && (headed || (kept.empty() && first.empty()));
        if (!isLabel && !numbersPackedRows && !isKnown && !isEmpty)
            kept.push_back(column);
    }
    return kept.empty() ? ColumnList{all.back()} : kept;
}

/// A column of row numbers is left out under a heading of its own. Without one, or under one like
/// the directions', it has two readings. In a Latin hypercube every column is such.
void dropRowNumbers(ColumnList& columns, const TableLayout& layout)
{
    if (std::ranges::all_of(columns, &ColumnTraits::counts))
        return;
    const std::string series = mainSeries(columns);
    const bool isDesign = std::ranges::all_of(
        columns, [](const ColumnTraits& column) { return column.counts || column.coded; });
    std::erase_if(columns, [&](const ColumnTraits& column) {
        const bool standsOut =
            !layout.header.empty() && (series.empty() || column.series != series);
        if (column.counts && !standsOut && (isDesign || layout.rows.size() > 3))
            refuseColumn(layout, column, "numbers the rows");
        return column.counts && standsOut;
    });
}

/// Blocks and point types are small whole numbers, and so are some columns of a design. They are
/// left out where they stand between the rows' numbers and a series of headings such as A, B, C.
void dropGroupNumbers(ColumnList& columns, const TableLayout& layout, bool isNumbered)
{
    const std::string series = mainSeries(columns);
    if (isNumbered && !series.empty()) {
        const auto first = std::ranges::find(columns, series, &ColumnTraits::series);
        const auto isGroup = [](const ColumnTraits& column) { return column.whole; };
        const bool hasSigns = std::ranges::any_of(columns, &ColumnTraits::negative);
        for (auto column = columns.begin(); column != first; ++column)
            if (column->whole && !column->constant && !hasSigns)
                refuseColumn(layout, *column, "may number blocks");
        columns.erase(std::remove_if(columns.begin(), first, isGroup), first);
    }
    const auto levelled = std::ranges::count_if(
        columns, [](const ColumnTraits& column) { return column.coded && !column.constant; });
    const auto signedCount = std::ranges::count_if(
        columns, [](const ColumnTraits& column) { return column.coded && column.negative; });
    for (const ColumnTraits& column : columns) {
        if (layout.rows.size() < 4 || column.text || (!series.empty() && column.series == series))
            continue;
        if (column.constant && columns.size() > 1)
            refuseColumn(layout, column, "holds one number throughout");
        if ((column.whole && signedCount > 1) ||
            (!column.coded && levelled > 1 && (column.whole || !series.empty())))
            refuseColumn(layout, column, "does not have the levels of the others");
    }
}

} // namespace

ColumnChoice chooseColumns(const TableLayout& layout, char letter)
{
    for (const char initial : {letter, 'r'})
        if (std::vector<std::size_t> places = columnsHeaded(layout.header, initial);
            !places.empty() && !namesResponses(layout.header))
            return {std::move(places), true};

    ColumnList all;
    for (std::size_t place = 0; place < layout.rows[0].cells.size(); ++place)
        all.push_back(traitsOf(layout, place));
    ColumnList columns = withoutKnownColumns(all, layout);
    dropRowNumbers(columns, layout);
    if (!layout.header.empty())
        dropGroupNumbers(columns, layout, std::ranges::any_of(all, &ColumnTraits::counts));
    ColumnChoice choice;
    for (const ColumnTraits& column : columns)
        choice.places.push_back(column.place);
    return choice;
}

} // namespace perturblab
