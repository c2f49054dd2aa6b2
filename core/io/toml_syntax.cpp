#include "core/io/toml_syntax.h"

#include "core/base/text.h"
#include "core/io/text_file.h"
#include "perturblab/experiment.h"

namespace perturblab {
namespace {

/// Whether a word begins here that no dot joins to the last, as in a list that lacks its commas.
bool beginsAnotherWord(std::string_view text, std::size_t i)
{
    if (i == 0 || text[i - 1] != ' ' || text[i] == ' ' || text[i] == '\t' || text[i] == '.')
        return false;
    const std::size_t last = text.find_last_not_of(" \t", i - 1);
    return last == std::string_view::npos || text[last] != '.';
}

} // namespace

std::string screenedToml(std::string_view text, const std::string& name)
{
    std::string screened(text);
    std::size_t line = 1;
    std::size_t dots = 0;
    std::size_t keys = 0;
    std::string_view closing; // What ends the current string or comment; empty outside one.
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char letter = text[i];
        line += letter == '\n' ? 1 : 0;
        if (closing == "\n" && static_cast<unsigned char>(letter) >= 0x80) {
            screened[i] = '?';
        } else if (closing.starts_with('"') && letter == '\\') {
            ++i;
        } else if (!closing.empty()) {
            // In """a"""" the first closing mark still belongs to the text.
            const bool moreQuotesFollow =
                closing.size() == 3 && text.substr(i + 1).starts_with(closing);
            if (text.substr(i).starts_with(closing) && !moreQuotesFollow) {
                i += closing.size() - 1;
                closing = {};
            }
        } else if (letter == '"' || letter == '\'') {
            closing = text.substr(i, text.substr(i).starts_with(std::string(3, letter)) ? 3 : 1);
            i += closing.size() - 1;
        } else if (letter == '#') {
            closing = "\n";
        } else if ((letter == '=' || text.substr(i).starts_with("[[")) && ++keys > 100'000) {
            throw InputError("", concat(name, ":", line, ": The limit for a file is 100000 keys."));
        } else if (letter == ',' || letter == '=' || letter == '\n' || beginsAnotherWord(text, i)) {
            dots = 0;
        } else if (letter == '.' && ++dots > 16) {
            throw InputError("", concat(name, ":", line, ": The limit for a key is 16 levels."));
        }
    }
    requireUtf8(screened, name);
    return screened;
}

std::string syntaxHint(std::string_view line)
{
    const auto has = [&](std::string_view part) { return line.find(part) != std::string::npos; };
    if (!has("\"") && !has("'"))
        line = line.substr(0, line.find('#'));
    const std::string value = lowerCase(trimmed(line.substr(line.find('=') + 1)));
    const auto isOnly = [&](std::string_view letters) {
        return value.find_first_not_of(letters) == std::string::npos;
    };
    if (value.starts_with("“") || value.starts_with("‘") || value.ends_with("”"))
        return " Use straight quotation marks.";
    if (has("\\") && has("\""))
        return " Text with a \\ in it goes in 'single quotes'.";
    if (has("“") || has("”"))
        return " Use straight quotation marks.";
    if (has("\"") || has("'") || value.empty())
        return "";
    if (has("−") || has("\u00a0"))
        return " Use a plain - for minus, and plain spaces.";
    if (value == "true" || value == "false" || value == "yes" || value == "no")
        return " Write true or false, in small letters.";
    if (has("[") && isOnly("[]0123456789+-.e,; \t"))
        return " A list looks like [1, 0.5], and a table like [[1, 1], [1, -1]].";
    if (has(",") && isOnly("0123456789+-.e, "))
        return " Write a number with a decimal point, and no comma. A list goes in [ ].";
    return has("=") ? " Names go in quotation marks; numbers look like 0.5 or 1e-3." : "";
}

} // namespace perturblab
