#include "core/io/csv.h"

#include "core/base/text.h"

namespace perturblab {

void CsvWriter::endRow()
{
    if (!line_.empty())
        line_.pop_back();
    stream_ << line_ << "\r\n";
    line_.clear();
}

void CsvWriter::addNumber(double value)
{
    if (!std::isnan(value))
        line_ += exactText(value);
    line_ += separator_;
}

void CsvWriter::addText(std::string_view text)
{
    // Apostrophes that are there already do not count, so that no two texts give the same cell.
    const std::string_view bare =
        trimmed(text.substr(std::min(text.find_first_not_of('\''), text.size())));
    const bool looksLikeFormula = bare.find_first_of("=+-@") == 0;
    // An importer may split at any of these, which would start a new cell in mid-text.
    const bool needsQuotes = text.find_first_of(",;\t\"\r\n") != std::string_view::npos;
    line_ += concat(needsQuotes ? "\"" : "", looksLikeFormula ? "'" : "",
                    replaced(std::string(text), "\"", "\"\""), needsQuotes ? "\"" : "", separator_);
}

std::vector<CsvRow> wholeCsvRows(std::string_view text, char separator)
{
    std::vector<CsvRow> rows;
    std::size_t line = 1;
    CsvRow row{line, {""}};
    bool isQuoted = false;
    for (std::size_t k = 0; k < text.size(); ++k) {
        line += text[k] == '\n' ? 1 : 0;
        if (isQuoted && text.substr(k, 2) == "\"\"") {
            row.cells.back() += text[k++];
        } else if (text[k] == '"') {
            isQuoted = !isQuoted;
        } else if (isQuoted || (text[k] != separator && text[k] != '\n')) {
            row.cells.back() += text[k];
        } else if (text[k] == separator) {
            row.cells.emplace_back();
        } else {
            if (!trimmed(joined(row.cells, "")).empty())
                rows.push_back(std::move(row));
            row = {line, {""}};
        }
    }
    return rows;
}

std::vector<std::string> numberedColumns(std::string_view letter, std::size_t count)
{
    std::vector<std::string> names;
    for (std::size_t i = 1; i <= count; ++i)
        names.push_back(concat(letter, i));
    return names;
}

} // namespace perturblab
