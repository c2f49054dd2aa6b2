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
    const bool looksLikeFormula = trimmed(text).find_first_of("=+-@") == 0;
    // An importer may split at any of these, which would start a new cell in mid-text.
    const bool needsQuotes = text.find_first_of(",;\t\"\r\n") != std::string_view::npos;
    line_ += concat(needsQuotes ? "\"" : "", looksLikeFormula ? "'" : "",
                    replaced(std::string(text), "\"", "\"\""), needsQuotes ? "\"" : "", separator_);
}

std::vector<std::string> numberedColumns(std::string_view letter, std::size_t count)
{
    std::vector<std::string> names;
    for (std::size_t i = 1; i <= count; ++i)
        names.push_back(concat(letter, i));
    return names;
}

} // namespace perturblab
