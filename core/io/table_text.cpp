#include "core/io/table_text.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace perturblab {
namespace {

using Cells = std::vector<std::string>;

struct Line {
    std::size_t number = 0;
    std::string text;
    Cells cells;
};

bool isNumber(const std::string& cell)
{
    return !cell.ends_with(',') && parseNumber(cell).has_value();
}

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

/// A # starts a comment, unless it starts a spreadsheet's error value such as #DIV/0! or #N/A.
std::size_t startOfComment(std::string_view line)
{
    const std::size_t mark = std::min(line.find('#'), line.size());
    const std::string_view rest = line.substr(mark);
    const std::string_view word = rest.substr(0, rest.find_first_of(",;\t|\" "));
    const bool isError =
        word == "#N/A" || word == "#NV" || word.ends_with('!') || word.ends_with('?');
    return isError ? line.size() : mark;
}

std::vector<Line> contentLines(std::string_view text)
{
    std::vector<Line> lines;
    std::size_t number = 0;
    for (std::string& line : split(text, '\n')) {
        ++number;
        line.erase(startOfComment(line));
        const std::string_view content = trimmed(line);
        if (content.find_first_not_of(",;\t\" ") != std::string_view::npos &&
            !content.starts_with('%') && !content.starts_with("//"))
            lines.push_back({number, std::move(line)});
    }
    return lines;
}

/// The separator that makes numbers of most cells in the last lines. Where "0,5 1,5" can be read
/// both ways, the earlier in the list wins.
char separatorOf(const std::vector<Line>& lines)
{
    char best = ',';
    double bestShare = 0;
    for (const char separator : {'\t', ';', '|', ' ', ','}) {
        double numbers = 0;
        double all = 0;
        for (std::size_t k = lines.size() - std::min<std::size_t>(lines.size(), 5);
             k < lines.size(); ++k) {
            const Cells cells = splitCells(lines[k].text, separator);
            numbers +=
                cells.size() > 1 ? static_cast<double>(std::ranges::count_if(cells, isNumber)) : 0;
            all += static_cast<double>(cells.size());
        }
        if (numbers > bestShare * all) {
            best = separator;
            bestShare = numbers / all;
        }
    }
    return best;
}

/// pandas names unnamed columns 0, 1, 2, …, after an empty cell if it writes its index.
bool isPandasHeader(const Cells& cells)
{
    const std::size_t first = cells[0].empty() ? 1 : 0;
    for (std::size_t i = first; i < cells.size(); ++i)
        if (cells[i] != std::to_string(i - first))
            return false;
    return first == 1 || cells.size() >= 3;
}

/// A row with a typing error must be refused, not passed over as a header.
bool isData(const Line& line, std::size_t width)
{
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(line.cells, isNumber));
    return numbers == line.cells.size() || (numbers > 0 && line.cells.size() == width);
}

std::vector<std::size_t> columnsToTake(const Cells& header, std::size_t width, TablePart part)
{
    std::map<std::string, std::size_t> places;
    for (std::size_t i = 0; header.size() == width && i < width; ++i)
        places.emplace(lowerCase(header[i]), i);
    const auto named = [&](const std::string& letter) {
        std::vector<std::size_t> columns;
        while (places.contains(concat(letter, columns.size() + 1)))
            columns.push_back(places[concat(letter, columns.size() + 1)]);
        return columns;
    };
    // Columns headed r1, r2, … are taken by name, unless an r0 shows that they count from 0.
    if (auto wanted = named(part == TablePart::Probes ? "r" : "d");
        !wanted.empty() && !places.contains("r0") && !places.contains("d0"))
        return wanted;
    if (!named("r").empty() && !places.contains("r0"))
        return named("r");

    const Cells indexNames{"", "n", "k", "i", "index", "id", "row", "run", "step", "unnamed: 0"};
    std::size_t first = 0;
    while (header.size() == width && first + 1 < width &&
           std::ranges::count(indexNames, lowerCase(header[first])) > 0)
        ++first;
    std::vector<std::size_t> columns;
    for (std::size_t i = first; i < width; ++i)
        columns.push_back(i);
    return columns;
}

/// R's write.table gives the index no heading, so the header is one short and the index counts up.
bool hasUnheadedIndex(const Cells& header, std::span<const Line> data)
{
    for (std::size_t k = 0; k < data.size(); ++k)
        if (data[k].cells[0] != std::to_string(k + 1))
            return false;
    return !header.empty() && header.size() + 1 == data[0].cells.size();
}

class NumberReader {
public:
    explicit NumberReader(std::string name) : name_(std::move(name)) {}

    [[noreturn]] void refuse(const Line& line, const std::string& reason) const
    {
        throw InputError("", concat(name_, ":", line.number, ": ", reason));
    }

    double read(const Line& line, std::size_t column)
    {
        const std::string& cell = line.cells[column];
        const std::optional<double> value = parseNumber(cell);
        if (!value || !std::isfinite(*value))
            refuse(line, concat("Column ", column + 1, " holds ",
                                cell.empty() ? "nothing" : inQuotes(cell),
                                ", where a number is needed."));
        hasPoints_ = hasPoints_ || cell.find('.') != std::string::npos;
        hasCommas_ = hasCommas_ || cell.find(',') != std::string::npos;
        if (hasPoints_ && hasCommas_)
            refuse(line, concat(inQuotes(cell), " mixes decimal points and commas in one table. "
                                                "Use one, and no thousands separators."));
        return *value;
    }

private:
    std::string name_;
    bool hasPoints_ = false;
    bool hasCommas_ = false;
};

} // namespace

Table parseTable(std::string_view text, const std::string& name, TablePart part)
{
    std::vector<Line> lines = contentLines(text);
    const char separator = separatorOf(lines);
    for (Line& line : lines)
        line.cells = splitCells(line.text, separator);
    std::erase_if(lines, [](const Line& line) { return line.cells.empty(); });

    Cells header;
    std::span<const Line> data = lines;
    for (; !data.empty(); data = data.subspan(1)) {
        const bool isHeader = data.size() > 1 && isPandasHeader(data[0].cells);
        if (!isHeader && isData(data[0], lines.back().cells.size()))
            break;
        header = data[0].cells;
    }
    if (data.empty())
        throw InputError("", concat(name, ": There is no row of numbers."));
    if (hasUnheadedIndex(header, data))
        header.insert(header.begin(), "");

    const std::size_t width = data[0].cells.size();
    const std::vector<std::size_t> columns = columnsToTake(header, width, part);
    NumberReader reader(name);
    Table table;
    for (const Line& line : data) {
        if (line.cells.size() != width)
            reader.refuse(line, concat("This row has ", line.cells.size(), " cells, and line ",
                                       data[0].number, " has ", width, "."));
        std::vector<double>& row = table.emplace_back();
        for (const std::size_t column : columns)
            row.push_back(reader.read(line, column));
    }
    return table;
}

std::string tableText(const Table& table)
{
    std::string text;
    for (const std::vector<double>& row : table) {
        Cells cells;
        for (const double value : row)
            cells.push_back(exactText(value));
        if (text.empty() && !cells.empty() && isPandasHeader(cells))
            cells[0] = "0.0";
        text += joined(cells, "\t") + "\n";
    }
    return text;
}

bool isBinary(const Table& table)
{
    bool hasZero = false;
    for (const std::vector<double>& row : table) {
        for (const double value : row) {
            if (value != 0 && value != 1)
                return false;
            hasZero = hasZero || value == 0;
        }
    }
    return hasZero;
}

Table withSigns(Table binary)
{
    for (std::vector<double>& row : binary)
        std::ranges::replace(row, 0.0, -1.0);
    return binary;
}

} // namespace perturblab
