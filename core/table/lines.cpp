#include "core/table/stages.h"

#include "core/base/text.h"

#include <algorithm>
#include <map>

namespace perturblab {
namespace {

Cells splitCells(std::string_view line, char separator)
{
    Cells cells(1);
    bool quoted = false;
    for (const char letter : line) {
        if (letter == '"')
            quoted = !quoted;
        else if (letter == separator && !quoted)
            cells.emplace_back();
        else
            cells.back() += letter;
    }
    for (std::string& cell : cells)
        cell = std::string(trimmed(cell));
    if (separator == ' ')
        std::erase(cells, "");
    while (!cells.empty() && cells.back().empty())
        cells.pop_back();
    return cells;
}

/// A # starts a comment, unless it starts a spreadsheet's error value such as #DIV/0! or #N/A, or
/// ends a heading, as in "Run #,A,B".
std::size_t startOfComment(std::string_view line)
{
    const std::size_t mark = std::min(line.find('#'), line.size());
    const std::string_view rest = line.substr(mark);
    const std::string_view word = rest.substr(0, rest.find_first_of(",;\t|\" "));
    const bool isError =
        word == "#N/A" || word == "#NV" || word.ends_with('!') || word.ends_with('?');
    const bool isHeading = rest.size() > 2 && consistsOf(rest.substr(1, 1), ",;\t") &&
                           rest[2] >= 'A' && rest[2] <= 'z' &&
                           line.substr(0, mark).find_first_of("0123456789+-") == std::string::npos;
    return isError || isHeading ? line.size() : mark;
}

/// R's tibbles say in a comment that they are cut short.
void refuseNoteOfOmission(std::string_view comment, std::size_t line)
{
    for (const std::string_view sign : {" more row", " more variable"})
        if (const std::size_t at = comment.find(sign);
            at != std::string_view::npos &&
            (comment.starts_with("# ℹ") || comment.starts_with("# i ") ||
             comment.find(" with ") < at) &&
            isDigits(comment.substr(at - 1, 1)))
            throw TableError{line, "The printout leaves out part of the table. Print all of it, "
                                   "or save it as CSV."};
}

/// Drops lines such as "-----" or "|---|---|", unless rows are packed signs, where "---" is a row.
void dropRuledLines(TableLines& lines)
{
    const bool packed = std::ranges::any_of(lines, [](const TableLine& line) {
        const Cells cells = splitCells(line.text, ',');
        return cells.size() == 1 && isSigns(cells[0]) && cells[0].find('+') != std::string::npos;
    });
    std::erase_if(lines, [packed](const TableLine& line) {
        return !packed && consistsOf(line.text, "-=_|: \t") &&
               (line.text.find("--") != std::string::npos ||
                line.text.find_first_of("=_") != std::string::npos);
    });
}

/// The separator that turns the largest share of cells into entries, in the last five lines. A tie,
/// as for "0,5 1,5", goes to the earlier separator in the list.
char separatorOf(const TableLines& lines)
{
    char best = ',';
    double bestShare = 0;
    for (const char separator : {'\t', ';', '|', ' ', ','}) {
        double entries = 0;
        double all = 0;
        for (const TableLine& line :
             std::span(lines).last(std::min<std::size_t>(lines.size(), 5))) {
            const Cells cells = splitCells(line.text, separator);
            entries +=
                cells.size() > 1 ? static_cast<double>(std::ranges::count_if(cells, isEntry)) : 0;
            all += static_cast<double>(cells.size());
        }
        if (entries > bestShare * all) {
            best = separator;
            bestShare = entries / all;
        }
    }
    return best;
}

} // namespace

TableLines contentLines(std::string_view text)
{
    TableLines lines;
    std::size_t number = 0;
    for (std::string& line : split(text, '\n')) {
        ++number;
        const std::size_t comment = startOfComment(line);
        refuseNoteOfOmission(std::string_view(line).substr(comment), number);
        line.erase(comment);
        const std::string_view content = trimmed(line);
        if (!consistsOf(content, ",;\t\" ") && !content.starts_with('%') &&
            !content.starts_with("//"))
            lines.push_back({number, replaced(replaced(std::move(line), "−", "-"), "–", "-")});
    }
    dropRuledLines(lines);
    return lines;
}

char splitIntoCells(TableLines& lines)
{
    const char separator = separatorOf(lines);
    for (TableLine& line : lines)
        line.cells = splitCells(line.text, separator);
    std::erase_if(lines, [](const TableLine& line) { return line.cells.empty(); });
    return separator;
}

Cells wordsOf(std::string_view text)
{
    return splitCells(replaced(std::string(text), "\t", " "), ' ');
}

bool consistsOf(std::string_view text, std::string_view letters)
{
    return text.find_first_not_of(letters) == std::string_view::npos;
}

bool isDigits(std::string_view text)
{
    return !text.empty() && consistsOf(text, "0123456789");
}

bool isSigns(std::string_view cell)
{
    return consistsOf(cell, "+-0") && !consistsOf(cell, "0");
}

std::optional<double> valueOfCell(const std::string& cell)
{
    if (cell == "+" || cell == "-")
        return cell == "+" ? 1 : -1;
    return cell.ends_with(',') ? std::nullopt : parseNumber(cell);
}

bool isEntry(const std::string& cell)
{
    return isSigns(cell) || valueOfCell(cell).has_value();
}

const TableLine& typicalLine(std::span<const TableLine> lines)
{
    std::map<std::size_t, std::size_t> counts;
    for (const TableLine& line : lines)
        counts[line.cells.size()] += std::ranges::any_of(line.cells, isEntry) ? 1 : 0;
    return *std::ranges::max_element(
        lines, {}, [&counts](const TableLine& line) { return counts[line.cells.size()]; });
}

} // namespace perturblab
