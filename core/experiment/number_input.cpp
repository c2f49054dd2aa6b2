#include "core/experiment/number_input.h"

#include "core/engine/variation.h"
#include "core/io/toml_table.h"

#include <charconv>

namespace perturblab {
namespace {

/// Pasted text may come with any of Unicode's spaces at its ends.
std::string_view withoutOuterSpaces(std::string_view text)
{
    for (std::size_t before = text.size() + 1; text.size() < before;) {
        before = text.size();
        text = trimmed(text);
        for (const std::string_view space :
             {"\v",     "\f",     "\u0085", "\u1680", "\u2000", "\u2001", "\u2002",
              "\u2003", "\u2004", "\u2005", "\u2006", "\u2007", "\u2008", "\u2009",
              "\u200a", "\u2028", "\u2029", "\u202f", "\u205f", "\u3000"}) {
            if (text.starts_with(space))
                text.remove_prefix(space.size());
            if (text.ends_with(space))
                text.remove_suffix(space.size());
        }
    }
    return text;
}

double readTypedNumber(std::string_view typed, const std::string& expected)
{
    const std::string text(withoutOuterSpaces(typed));
    if (hasAmbiguousComma(text))
        throw InputError("", concat(inQuotes(text), " could mean ", replaced(text, ",", ""), " or ",
                                    replaced(text, ",", "."), ". Type one of those."));
    const std::optional<double> value = parseNumber(text);
    if (!value)
        throw InputError(
            "", concat(text.empty() ? "This is empty" : inQuotes(text) + " is not a number",
                       ". Type ", expected, "."));
    return *value;
}

/// "10 000" → "10000". Any other text stays as it is.
std::string withoutThousandsSpaces(std::string_view typed)
{
    const std::vector<std::string> groups = split(
        replaced(replaced(std::string(withoutOuterSpaces(typed)), "\u202f", " "), "\u00a0", " "),
        ' ');
    for (std::size_t k = 0; k < groups.size(); ++k)
        if (groups[k].size() > 3 || groups[k].size() < (k == 0 ? 1U : 3U) ||
            groups[k].find_first_not_of("0123456789") != std::string::npos)
            return std::string(typed);
    return joined(groups, "");
}

/// Splits a typed list. A comma ends a word only before a space, a bracket or a sign.
std::vector<std::string> wordsOfList(std::string_view typed)
{
    const auto startsWithSeparator = [](std::string_view text) {
        return text.substr(0, 1).find_first_of(" \t\n\v\f\r;()[]") == 0;
    };
    std::vector<std::string> words(1);
    for (; !typed.empty(); typed.remove_prefix(1)) {
        const std::string_view next = typed.substr(1);
        const bool beforeSign =
            next.starts_with('-') || next.starts_with("−") || next.starts_with('+');
        if (startsWithSeparator(typed) ||
            (typed[0] == ',' && (beforeSign || startsWithSeparator(next))))
            words.emplace_back();
        else
            words.back() += typed[0];
    }
    std::erase(words, "");
    return words;
}

/// With a second comma or a point beside it, a comma cannot be a decimal comma.
bool isCommaList(const std::string& word)
{
    const auto commas = std::ranges::count(word, ',');
    return commas > 1 || (commas == 1 && word.find('.') != std::string::npos);
}

} // namespace

double readNumber(std::string_view typed, const Parameter& parameter)
{
    const double value = readTypedNumber(withoutThousandsSpaces(typed), parameter.acceptedText());
    parameter.check(value, "");
    return value;
}

std::int64_t readSeed(std::string_view typed)
{
    // A long seed would lose digits as a double.
    std::string_view digits = withoutOuterSpaces(typed);
    digits.remove_prefix(digits.starts_with('+') ? 1 : 0);
    std::int64_t seed = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), seed);
    if (error == std::errc() && end == digits.data() + digits.size() && !digits.starts_with('-'))
        return seed;
    return std::llround(readNumber(typed, {.key = "seed", .accepted = {0, 9e15}, .whole = true}));
}

Vector readNumbers(std::string_view typed, LoneComma loneComma)
{
    // A comma between digits is a decimal comma. The exceptions are a word that can only be a list,
    // and a text of one word such as "1,2", which brackets or `loneComma` decide.
    const std::vector<std::string> words = wordsOfList(typed);
    const bool lone =
        words.size() == 1 && words[0].find(',') != std::string::npos && !isCommaList(words[0]);
    const bool inBrackets = typed.find_first_of("([") != std::string_view::npos;
    const bool separates = lone && (loneComma == LoneComma::Separates || inBrackets);
    if (lone && !separates && loneComma == LoneComma::Ambiguous)
        throw InputError("", concat(inQuotes(words[0]), " could be one number or two. Type ",
                                    replaced(words[0], ",", "."), " or ",
                                    replaced(words[0], ",", " "), "."));
    Vector numbers;
    for (const std::string& word : words)
        for (const std::string& part :
             separates || isCommaList(word) ? split(word, ',') : std::vector{word})
            if (!part.empty())
                numbers.push_back(readTypedNumber(part, "numbers with spaces between them"));
    return numbers;
}

std::string keyAsTyped(std::string_view typed)
{
    return trimmed(typed) == "A" ? "A" : normalisedKey(typed);
}

std::vector<std::string> keysAsTyped(std::string_view typed)
{
    std::vector<std::string> keys = split(typed, ',');
    std::ranges::transform(keys, keys.begin(), keyAsTyped);
    return keys;
}

Variation readVariation(const Experiment& experiment, std::string_view name, std::string_view typed)
{
    Variation variation{keyAsTyped(name)};
    const ExperimentKey& key = experimentKey(variation.key);
    if (key.choices.empty())
        for (const double number :
             readNumbers(typed, key.about.whole ? LoneComma::Separates : LoneComma::Ambiguous))
            variation.values.push_back(exactText(number));
    else
        for (const std::string& word : wordsOfList(replaced(std::string(typed), ",", " ")))
            variation.values.push_back(normalisedName(word));
    if (variation.values.empty())
        variation.values = usualValues(experiment, key);
    return checkedVariations({variation}, {})[0];
}

std::string numbersText(VectorView numbers, std::string_view separator)
{
    std::vector<std::string> parts;
    for (const double number : numbers)
        parts.push_back(exactText(number));
    return joined(parts, separator);
}

} // namespace perturblab
