#include "core/report/document_table.h"

#include "core/base/math_text.h"
#include "core/report/latex_text.h"

#include <fmt/format.h>

namespace perturblab {
namespace {

using Column = ResultTable::Column;

// Widths are in points, for \footnotesize in the standard two-column article, which is 8 pt.
constexpr double columnWidth = 229;
constexpr double pageWidth = 469;
constexpr double gapBetweenColumns = 6;
constexpr double roomForBold = 6;
constexpr double leastNameWidth = 58; ///< Names are not wrapped to less, to fit another column.
constexpr double goodNameWidth = 80; ///< Nor to less than this, for a column that is not asked for.

/// A little more than the width of the text in Computer Modern.
double printedWidth(std::string_view text)
{
    double width = 38 * static_cast<double>(charactersShownAsCode(text));
    for (const char byte : text) {
        if (static_cast<unsigned char>(byte) >= 0xe0)
            width += 8.6;
        else if (static_cast<unsigned char>(byte) >= 0xc0)
            width += 6.7;
        else if ((byte >= 'A' && byte <= 'Z') ||
                 std::string_view("mw%&#@+=<>").find(byte) != std::string_view::npos)
            width += byte == 'M' || byte == 'W' ? 8.8 : 7.1;
        else if (static_cast<unsigned char>(byte) < 0x80)
            width +=
                std::string_view(" .,()ijlft").find(byte) == std::string_view::npos ? 4.4 : 3.1;
    }
    return width;
}

/// A number or an interval, with the power of ten that its parts share.
struct PrintedCell {
    std::vector<std::string> parts; ///< As ResultTable::cellText() gives them.
    std::string exponent = {};
};

PrintedCell cellOf(const ResultTable& table, const ResultTable::Row& row, const Column& column,
                   int digits)
{
    PrintedCell cell{{table.cellText(row, column.value, digits)}};
    if (column.isInterval && cell.parts[0] != "-")
        cell.parts.push_back(table.cellText(row, column.value + 1, digits));
    const std::vector<std::string> last = split(cell.parts.back(), 'e');
    if (last.size() < 2)
        return cell;
    // The lower end is written with the power of the upper, unless that takes many zeros.
    const std::vector<std::string> first = split(cell.parts[0], 'e');
    const int shift = first.size() < 2 ? -1 : std::stoi(last[1]) - std::stoi(first[1]);
    if (shift < 0 || shift > 1)
        return cell;
    const std::size_t lead = first[0].starts_with('-') ? 1 : 0;
    cell.parts.back() = last[0];
    cell.parts.front() = shift == 0 ? first[0] : replaced(first[0], ".", "").insert(lead, "0.");
    cell.exponent = last[1];
    return cell;
}

std::string latexOfCell(const PrintedCell& cell, bool isBold = false)
{
    if (cell.parts[0].empty() || cell.parts[0] == "-")
        return cell.parts[0] + cell.parts[0];
    const auto power = [](const std::string& exponent) {
        return concat("\\times 10^{", exponent, "}");
    };
    std::vector<std::string> parts;
    for (const std::string& part : cell.parts) {
        const std::vector<std::string> halves = split(part, 'e');
        parts.push_back(replaced(halves[0], "inf", "\\infty") +
                        (halves.size() > 1 ? power(halves[1]) : ""));
    }
    return concat(isBold ? "\\boldmath$" : "$",
                  parts.size() > 1 ? concat("(", joined(parts, ", "), ")") : parts[0],
                  cell.exponent.empty() ? "" : power(cell.exponent), "$");
}

double printedWidth(const PrintedCell& cell)
{
    const auto power = [](const std::string& exponent) {
        return 17.5 + 3.7 * static_cast<double>(exponent.size()) + (exponent[0] == '-' ? 2.3 : 0);
    };
    double width =
        (cell.parts.size() > 1 ? 10.5 : 0) + (cell.exponent.empty() ? 0 : power(cell.exponent));
    for (const std::string& part : cell.parts) {
        const std::vector<std::string> halves = split(part, 'e');
        for (const char character : halves[0])
            width += character == '.' ? 2.4 : (character == '-' ? 6.7 : 4.3);
        width += halves.size() > 1 ? power(halves[1]) : 0;
    }
    return width;
}

/// The interval that goes beneath a value. It leaves out the value's power of ten.
PrintedCell intervalBeneath(const ResultTable& table, const ResultTable::Row& row,
                            const Column& column, int digits)
{
    if (!column.holdsInterval || std::isnan(row.values[column.value + 1]) ||
        std::isinf(row.values[column.value]))
        return {{""}};
    const std::string exponent = cellOf(table, row, column, digits).exponent;
    PrintedCell cell;
    for (const std::size_t end : {1, 2}) {
        const double value =
            row.values[column.value + end] / std::pow(10, parseNumber(exponent).value_or(0));
        const bool isNear = std::abs(value) >= 0.1 && std::abs(value) < 100;
        cell.parts.push_back(isNear ? fmt::format("{:.{}f}", value, digits - 1)
                                    : roundedText(value, 2));
    }
    return cell;
}

/// With the gap before it. Above a cell of two lines, the heading may be wrapped.
double widthOfColumn(const ResultTable& table, const Column& column, int digits)
{
    double width = column.holdsInterval ? 0 : printedWidth(column.heading);
    for (const std::string& word : split(column.heading, ' '))
        width = std::max(width, std::min(printedWidth(word), leastNameWidth));
    for (const ResultTable::Row& row : table.rows)
        width = std::max({width, printedWidth(cellOf(table, row, column, digits)),
                          printedWidth(intervalBeneath(table, row, column, digits))});
    return width + gapBetweenColumns + (column.holdsInterval ? roomForBold : 0);
}

double widthOfGroups(const ResultTable& table)
{
    double width = printedWidth(table.groupHeading);
    for (const ResultTable::Row& row : table.rows)
        width = std::max(width, printedWidth(row.group));
    return width > 0 ? width + gapBetweenColumns : 0;
}

double widthOfNames(const ResultTable& table)
{
    double width = printedWidth(table.headings[0]);
    for (const ResultTable::Row& row : table.rows)
        width = std::max(width, printedWidth(row.name));
    return width;
}

std::vector<Column> columnsNamed(const ResultTable& table, const std::vector<std::string>& keys)
{
    std::vector<std::string> known;
    std::ranges::transform(table.columns, std::back_inserter(known), &Column::key);
    std::vector<Column> columns;
    for (const std::string& key : keys) {
        const auto found = std::ranges::find(table.columns, key, &Column::key);
        if (found == table.columns.end())
            throw InputError("--columns", concat("The table has no column ", inQuotes(key), ".",
                                                 suggestion(key, known)));
        columns.push_back(*found);
    }
    return columns;
}

/// LaTeX breaks no word that lacks hyphens, such as a file's name, so a long one gets breaks.
std::string latexOfName(const std::string& name, double width)
{
    std::vector<std::string> words = split(name, ' ');
    const std::vector<MathRun> runs = mathRunsOf(name);
    const bool hasMathematics = runs.size() != 1 || runs[0].text != name;
    if (hasMathematics || std::ranges::all_of(words, [width](const std::string& word) {
            return printedWidth(word) <= width;
        }))
        return latexOf(name);
    for (std::string& word : words) {
        std::vector<std::string> pieces(1);
        for (const std::string& character : charactersOf(word)) {
            if (!pieces.back().empty() && printedWidth(pieces.back() + character) > width)
                pieces.emplace_back();
            pieces.back() += character;
        }
        std::ranges::transform(pieces, pieces.begin(), latexOf);
        word = joined(pieces, "\\allowbreak{}");
    }
    return joined(words, " ");
}

std::string latexOfHeading(const ResultTable& table, const Column& column, int digits)
{
    const double width = std::floor(widthOfColumn(table, column, digits) - gapBetweenColumns);
    if (!column.holdsInterval || printedWidth(column.heading) <= width)
        return latexOf(column.heading);
    return concat("\\parbox[b]{", width, "pt}{\\raggedleft ",
                  latexOfName(replaced(column.heading, " · ", " "), width), "}");
}

std::string tabularOf(const ResultTable& table, std::span<const Column> columns,
                      double roomForNames, int digits)
{
    const bool wraps = widthOfNames(table) > roomForNames;
    const auto groupCell = [&](const std::string& group) {
        return table.groupHeading.empty() ? "" : latexOf(group) + " & ";
    };
    std::string text =
        concat("\\noindent\\begin{tabular}{@{}", table.groupHeading.empty() ? "" : "l",
               wraps ? concat("p{", std::floor(roomForNames), "pt}") : "l",
               std::string(columns.size(), 'r'), "@{}}\n\\toprule\n", groupCell(table.groupHeading),
               latexOf(table.headings[0]));
    for (const Column& column : columns)
        text += " & " + latexOfHeading(table, column, digits);
    text += " \\\\\n\\midrule\n";
    for (const ResultTable::Row& row : table.rows) {
        if (columns[0].holdsInterval && &row != table.rows.data())
            text += row.group.empty() ? "\\addlinespace[2pt]\n" : "\\midrule\n";
        text += concat(groupCell(row.group), wraps ? "\\raggedright " : "",
                       latexOfName(row.name, roomForNames));
        std::string beneath = groupCell("");
        for (const Column& column : columns) {
            text +=
                " & " + latexOfCell(cellOf(table, row, column, digits), row.best == column.value);
            beneath += " & " + latexOfCell(intervalBeneath(table, row, column, digits));
        }
        text += concat(" \\\\\n", columns[0].holdsInterval ? beneath + " \\\\\n" : "");
    }
    return text + "\\bottomrule\n\\end{tabular}\\par\\smallskip\n";
}

std::string markdownEscaped(const std::string& text)
{
    std::string escaped;
    for (const char letter : withoutControls(text))
        escaped += concat(
            std::string_view("\\`*_[]<>|&~$").find(letter) == std::string_view::npos ? "" : "\\",
            letter);
    return escaped;
}

} // namespace

std::vector<std::string> columnsThatFit(const ResultTable& table, const TableStyle& style)
{
    std::vector<Column> byPriority = table.columns;
    std::ranges::stable_sort(byPriority, {}, &Column::priority);
    double room =
        (style.fillsPage ? pageWidth : columnWidth) - std::min(widthOfNames(table), goodNameWidth);
    int lastPriority = 0;
    for (const Column& column : byPriority) {
        room -= widthOfColumn(table, column, style.digits);
        if (room < 0) {
            lastPriority = std::max(column.priority - 1, 0);
            break;
        }
        lastPriority = column.priority;
    }
    std::vector<std::string> keys;
    for (const Column& column : table.columns)
        if (column.priority <= lastPriority)
            keys.push_back(column.key);
    return keys;
}

std::string latexText(const ResultTable& table, const TableStyle& style)
{
    const std::vector<Column> columns =
        columnsNamed(table, style.columns.empty() ? columnsThatFit(table, style) : style.columns);
    std::string text = concat(
        "% Needs \\usepackage{booktabs}. It fits ", style.fillsPage ? "the page" : "one column",
        " of a two-column "
        "article.\n{\\footnotesize\\setlength{\\tabcolsep}{3pt}\\medmuskip=1mu\\smallskip\n");
    for (std::size_t first = 0, end = 0; first < columns.size(); first = end) {
        double room = (style.fillsPage ? pageWidth : columnWidth) - widthOfGroups(table);
        for (; end < columns.size(); ++end) {
            const double width = widthOfColumn(table, columns[end], style.digits);
            // An interval stays beside its value.
            const bool hasInterval = end + 1 < columns.size() && columns[end + 1].isInterval;
            const double wanted =
                width + (hasInterval ? widthOfColumn(table, columns[end + 1], style.digits) : 0);
            if (end > first && room - wanted < std::min(widthOfNames(table), leastNameWidth))
                break;
            room -= width;
        }
        text += tabularOf(table, std::span(columns).subspan(first, end - first),
                          std::max(room, 30.0), style.digits);
    }
    text += "\\raggedright\n";
    std::vector<std::string> notes = table.notes;
    if (std::ranges::any_of(columns, &Column::holdsInterval))
        notes.at(0) += " An interval has the power of ten of the value above it.";
    for (const std::string& note : notes)
        text += latexOfName(replaced(note, " = ", "\u00a0=\u00a0"), columnWidth) + "\\par\n";
    return text + "}\n";
}

std::string markdownText(const ResultTable& table, const TableStyle& style)
{
    const std::vector<Column> columns =
        style.columns.empty() ? table.columns : columnsNamed(table, style.columns);
    const auto groupCell = [&](const std::string& group) {
        return table.groupHeading.empty() ? "| " : concat("| ", markdownEscaped(group), " | ");
    };
    std::string text = groupCell(table.groupHeading) + markdownEscaped(table.headings[0]);
    std::string rule = groupCell(":--") + ":--";
    for (const Column& column : columns) {
        text += " | " + markdownEscaped(column.heading);
        rule += " | --:";
    }
    text += concat(" |\n", rule, " |\n");
    for (const ResultTable::Row& row : table.rows) {
        text += groupCell(row.group) + markdownEscaped(row.name);
        for (const Column& column : columns) {
            const auto number = [&](std::size_t k) {
                return table.cellText(row, column.value + k, style.digits);
            };
            const char* bold = row.best == column.value ? "**" : "";
            text += concat(" | ", bold, number(0), bold);
            if (column.isInterval && number(0) != "-")
                text += " to " + number(1);
            if (column.holdsInterval && number(1) != "-")
                text += concat(" (", number(1), " to ", number(2), ")");
        }
        text += " |\n";
    }
    for (const std::string& note : table.notes)
        text += concat("\n", markdownEscaped(note), "\n");
    return text;
}

const std::vector<TableFormat>& tableFormats()
{
    static const std::vector<TableFormat> formats{{{"tex", "LaTeX"}, latexText},
                                                  {{"md", "Markdown"}, markdownText}};
    return formats;
}

} // namespace perturblab
