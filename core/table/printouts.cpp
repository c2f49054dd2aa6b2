#include "core/table/stages.h"

#include "core/base/text.h"

#include <algorithm>
#include <set>

namespace perturblab {
namespace {

constexpr std::string_view nameLetters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.";

/// Whether the line is a prompt, or a summary that pandas or R prints with a table.
bool isPromptOrSummary(const TableLine& line)
{
    const std::string_view text = trimmed(line.text);
    return text.starts_with('>') || text.starts_with("In [") || text.starts_with("class=design") ||
           text.starts_with("<dbl>") || text.starts_with("<int>") ||
           (text.starts_with('[') && text.ends_with(" columns]"));
}

void refuseElision(const TableLine& line)
{
    const Cells words = wordsOf(replaced(line.text, ",", " "));
    const auto isDots = [](const std::string& word) {
        return word == "..." || word == ".." || word == "…" || word == "⋮";
    };
    if (std::ranges::any_of(words, isDots) || trimmed(line.text).starts_with("[ reached"))
        throw TableError{line.number, "The printout leaves out part of the table here. Print all "
                                      "of it, or save it as CSV."};
}

/// R's [,2] becomes V2 and its [2,] becomes <2>, so that neither holds a comma or a bracket.
void renameMatrixLabels(TableLine& line)
{
    if (line.text.find("[,") == std::string::npos && line.text.find(",]") == std::string::npos)
        return;
    Cells words = wordsOf(line.text);
    for (std::string& word : words) {
        if (word.starts_with("[,") && word.ends_with(']'))
            word = concat("V", word.substr(2, word.size() - 3));
        else if (word.starts_with('[') && word.ends_with(",]") && &word == words.data() &&
                 isDigits(word.substr(1, word.size() - 3)))
            word = concat("<", word.substr(1, word.size() - 3), ">");
    }
    line.text = joined(words, " ");
}

/// True if only a name and a constructor, as in "H = np.array(", stand before the first bracket.
bool opensArray(const TableLine& line)
{
    const std::size_t bracket = line.text.find_first_of("[{");
    if (bracket == std::string::npos)
        return false;
    const std::size_t first = line.text.find_first_not_of("[{ \t", bracket);
    if (first != std::string::npos && !consistsOf(line.text.substr(first, 1), "0123456789+-."))
        return false;
    const std::string before = lowerCase(trimmed(split(line.text.substr(0, bracket), '=').back()));
    return before.empty() || (consistsOf(before.substr(0, before.size() - 1), nameLetters) &&
                              (before.ends_with("array(") || before.ends_with("matrix(") ||
                               before.ends_with("tensor(")));
}

/// Reads [[1, 1], [1, -1]], where a bracket ends a row, and [1 1; 1 -1], where a semicolon or the
/// end of a line does.
class ArrayReader {
public:
    explicit ArrayReader(std::span<const TableLine> lines)
    {
        std::ptrdiff_t brackets = 0;
        for (const TableLine& line : lines)
            brackets += std::ranges::count(line.text, '[') + std::ranges::count(line.text, '{');
        bracketedRows_ = brackets > 1;
        for (const TableLine& line : lines) {
            lineNumber_ = line.number;
            const bool isFirst = &line == lines.data();
            for (const char letter : line.text.substr(isFirst ? line.text.find_first_of("[{") : 0))
                take(letter);
            take('\n');
        }
        if (depth_ > 0)
            throw TableError{lineNumber_,
                             "A bracket is still open, so the table may be cut short."};
    }

    const TableLines& rows() const { return rows_; }

private:
    void take(char letter)
    {
        if (letter == '[' || letter == '{')
            open();
        else if (depth_ == 0)
            takeOutside(letter);
        else if (letter == ']' || letter == '}')
            close();
        else if (!bracketedRows_ && (letter == ';' || letter == '\n'))
            endRow();
        else if (letter == ',' || letter == ' ' || letter == '\t' || letter == '\n')
            endCell(letter == ',');
        else
            add(letter);
    }

    void open()
    {
        takeOutside('\n');
        nested_ = nested_ || depth_ > 0;
        if (finished_ || ++depth_ > 2 || !row_.text.empty())
            throw TableError{lineNumber_, "This bracket does not start a row. Give one array, with "
                                          "rows and columns only."};
    }

    void close()
    {
        endRow();
        finished_ = --depth_ == 0 && nested_;
    }

    /// Collects text outside the brackets and refuses it, since it could
    /// transpose or scale the array.
    void takeOutside(char letter)
    {
        if (letter != '\n') {
            outside_ += letter;
            return;
        }
        for (const std::string& word : wordsOf(replaced(outside_, ", ", ",")))
            for (const std::string& part : split(word, ','))
                if (!isTypeAnnotation(part))
                    throw TableError{lineNumber_, concat(inQuotes(trimmed(outside_)),
                                                         " stands outside the brackets. Give the "
                                                         "numbers alone, as they are to be used.")};
        outside_.clear();
    }

    static bool isTypeAnnotation(std::string_view part)
    {
        while (part.ends_with(')') || part.ends_with(';'))
            part.remove_suffix(1);
        return part.empty() ||
               (part.starts_with("dtype=") && consistsOf(part.substr(6), nameLetters));
    }

    void add(char letter)
    {
        row_.number = row_.text.empty() ? lineNumber_ : row_.number;
        row_.text += letter;
        afterComma_ = false;
    }

    void endCell(bool byComma)
    {
        if (row_.text.empty())
            return;
        if (!row_.text.ends_with('\t') || (byComma && afterComma_))
            row_.text += '\t';
        afterComma_ = afterComma_ || byComma;
    }

    void endRow()
    {
        if (!row_.text.empty())
            rows_.push_back(std::move(row_));
        row_ = {};
    }

    TableLines rows_;
    TableLine row_;
    std::string outside_;
    std::size_t lineNumber_ = 0;
    int depth_ = 0;
    bool bracketedRows_ = false;
    bool nested_ = false;
    bool finished_ = false;
    bool afterComma_ = false;
};

void removeBrackets(TableLines& lines)
{
    const auto first = std::ranges::find_if(lines, opensArray);
    if (first == lines.end())
        return;
    const ArrayReader reader({first, lines.end()});
    lines.erase(first, lines.end());
    lines.insert(lines.end(), reader.rows().begin(), reader.rows().end());
}

/// The first and last column of MATLAB's "Columns 1 through 8", "Columns 9 and 10" or "Column 9".
std::optional<std::pair<double, double>> columnRange(const TableLine& line)
{
    if (!trimmed(line.text).starts_with("Column"))
        return std::nullopt;
    const Cells words = wordsOf(replaced(line.text, ":", ""));
    const bool fits =
        words.size() == 2 || (words.size() == 4 && (words[2] == "through" || words[2] == "and"));
    if (!fits || !isDigits(words[1]) || !isDigits(words.back()))
        return std::nullopt;
    return std::pair(parseNumber(words[1]).value_or(0), parseNumber(words.back()).value_or(0));
}

/// MATLAB prints a wide matrix in blocks of columns. This joins them side by side.
void joinNumberedBlocks(TableLines& lines)
{
    const auto isHeading = [](const TableLine& line) { return columnRange(line).has_value(); };
    const auto first = std::ranges::find_if(lines, isHeading);
    TableLines rows;
    double done = 0;
    for (auto heading = first; heading != lines.end();) {
        const auto [from, to] = columnRange(*heading).value_or(std::pair(0.0, 0.0));
        const auto end = std::find_if(heading + 1, lines.end(), isHeading);
        const std::span<const TableLine> block(heading + 1, end);
        if (from != done + 1)
            throw TableError{heading->number, concat("Column ", done + 1, " should come next.")};
        if (heading != first && block.size() != rows.size())
            throw TableError{heading->number,
                             concat("These columns have ", block.size(),
                                    " rows, and the first have ", rows.size(), ".")};
        rows.resize(block.size());
        for (std::size_t k = 0; k < block.size(); ++k) {
            const Cells words = wordsOf(block[k].text);
            if (static_cast<double>(words.size()) != to - from + 1)
                throw TableError{block[k].number,
                                 concat("This row has ", words.size(), " cells, for columns ", from,
                                        " to ", to, ".")};
            rows[k].number = heading == first ? block[k].number : rows[k].number;
            rows[k].text += concat(" ", joined(words, " "));
        }
        done = to;
        heading = end;
    }
    lines.erase(first, lines.end());
    lines.insert(lines.end(), rows.begin(), rows.end());
}

/// Applies MATLAB's "1.0e+03 *" by appending the exponent to each number, which rounds only once.
void applyCommonFactor(TableLines& lines)
{
    const auto factor = std::ranges::find_if(lines, [](const TableLine& line) {
        const Cells words = trimmed(line.text).ends_with('*') ? wordsOf(line.text) : Cells();
        return words.size() == 2 && words[1] == "*" &&
               (words[0].starts_with("1.0e") || words[0].starts_with("1.0000e"));
    });
    if (factor == lines.end())
        return;
    const std::string number = wordsOf(factor->text)[0];
    const std::string exponent = number.substr(number.find('e'));
    for (auto line = lines.erase(factor); line != lines.end(); ++line)
        line->text = concat(joined(wordsOf(line->text), concat(exponent, " ")), exponent);
}

/// The words of one block printed by R or pandas: a header, and `height` labelled rows that end
/// before line `end`. Empty if the lines are no such block.
std::vector<Cells> labelledBlock(const TableLines& lines, std::size_t end, std::size_t height)
{
    std::vector<Cells> block;
    std::set<std::string> labels;
    for (std::size_t k = 0; k <= height && height < end; ++k) {
        Cells& words = block.emplace_back(wordsOf(lines[end - height - 1 + k].text));
        std::erase(words, "\\"); // pandas' sign that another block follows.
        if (k > 0 && (words.size() != block[0].size() + 1 || !labels.insert(words[0]).second))
            return {};
    }
    return block;
}

/// R and pandas print a wide table in blocks, each with a header and the same labels for its rows.
void joinLabelledBlocks(TableLines& lines)
{
    const std::size_t width = lines.empty() ? 0 : wordsOf(lines.back().text).size();
    std::size_t height = 0;
    while (height < lines.size() && wordsOf(lines[lines.size() - 1 - height].text).size() == width)
        ++height;
    std::vector<std::vector<Cells>> blocks; // From the last to the first.
    std::size_t end = lines.size();
    const auto labelOf = [](const Cells& words) { return words[0]; };
    for (; height > 0; end -= height + 1) {
        std::vector<Cells> block = labelledBlock(lines, end, height);
        if (block.empty() ||
            (!blocks.empty() &&
             !std::ranges::equal(std::span(block).subspan(1), std::span(blocks[0]).subspan(1), {},
                                 labelOf, labelOf)))
            break;
        blocks.push_back(std::move(block));
    }
    if (blocks.size() < 2)
        return;
    lines.resize(end + height + 1);
    for (std::size_t k = 0; k <= height; ++k) {
        Cells words = blocks.back()[k];
        for (auto block = blocks.rbegin() + 1; block != blocks.rend(); ++block)
            words.insert(words.end(), (*block)[k].begin() + (k > 0 ? 1 : 0), (*block)[k].end());
        lines[end + k].text = joined(words, " ");
    }
}

} // namespace

TableLines plainRows(TableLines lines)
{
    std::erase_if(lines, isPromptOrSummary);
    for (TableLine& line : lines) {
        if (const std::size_t end = line.text.find("]:");
            line.text.starts_with("Out[") && end != std::string::npos)
            line.text.erase(0, end + 2);
        refuseElision(line);
        renameMatrixLabels(line);
    }
    removeBrackets(lines);
    joinNumberedBlocks(lines);
    applyCommonFactor(lines);
    joinLabelledBlocks(lines);
    return lines;
}

} // namespace perturblab
