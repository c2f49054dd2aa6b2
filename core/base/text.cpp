#include "core/base/text.h"

#include <boost/algorithm/string/split.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>
#ifdef PERTURBLAB_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace perturblab {
namespace {

/// 1e-05 → 1e-5, 1e+20 → 1e20
std::string withPlainExponent(std::string text)
{
    if (text.find('e') == std::string::npos)
        return text;
    return replaced(replaced(replaced(std::move(text), "e+", "e"), "e-0", "e-"), "e0", "e");
}

bool startsCharacter(char byte)
{
    return (static_cast<unsigned char>(byte) & 0xc0) != 0x80;
}

/// Levenshtein's distance.
std::size_t editDistance(std::string_view from, std::string_view to)
{
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 0; j < to.size(); ++j) {
            const std::size_t substituted = diagonal + (letter == to[j] ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = std::min({substituted, row[j] + 1, row[j + 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::string exactText(double value)
{
    if (std::abs(value) < 1e15)
        return withPlainExponent(fmt::to_string(value));
    // Large numbers take the shorter of the fixed and scientific forms, which fmt cannot choose.
    std::array<char, 32> buffer{};
    return withPlainExponent(
        {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr});
}

std::string plainDecimalText(double value)
{
    std::array<char, 350> buffer{}; // The smallest double has 324 decimals.
    char* end =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::fixed)
            .ptr;
    return {buffer.data(), end};
}

std::string roundedText(double value, int digits)
{
    return exactText(roundToDigits(value, digits) + 0.0); // Adding 0 turns −0 into 0.
}

double roundToDigits(double value, int digits)
{
    const std::string text = fmt::format("{:.{}e}", value, digits - 1);
    readNumber(text, value);
    return value;
}

std::size_t readNumber(std::string_view text, double& value)
{
    double read = 0;
#ifdef PERTURBLAB_FAST_FLOAT
    const auto result = fast_float::from_chars(text.data(), text.data() + text.size(), read);
    // Its older versions round to 0 or ∞ what the standard calls out of range.
    const std::string_view taken(text.data(), result.ptr);
    const std::string_view mantissa = taken.substr(0, taken.find_first_of("eE"));
    if ((read == 0 || std::isinf(read)) &&
        mantissa.find_first_of("123456789") != std::string_view::npos)
        return 0;
#else
    const auto result = std::from_chars(text.data(), text.data() + text.size(), read);
#endif
    if (result.ec != std::errc())
        return 0;
    value = read;
    return result.ptr - text.data();
}

std::optional<double> parseNumber(std::string_view text)
{
    std::string plain = replaced(replaced(std::string(trimmed(text)), "−", "-"), "–", "-");
    plain = replaced(std::move(plain), "∞", "inf");
    std::ranges::replace(plain, ',', '.');
    if (plain.starts_with('+') && !plain.starts_with("+-"))
        plain.erase(0, 1);
    double value = 0;
    const std::size_t length = readNumber(plain, value);
    if (length == 0 || length != plain.size() || std::isnan(value))
        return std::nullopt;
    return value;
}

bool hasAmbiguousComma(std::string_view text)
{
    text = trimmed(text);
    const std::size_t comma = text.find(',');
    if (comma == std::string_view::npos || text.size() - comma != 4 ||
        text.find_first_of("eE") != std::string_view::npos)
        return false;
    const double value = std::abs(parseNumber(text).value_or(0));
    return value >= 1 && value < 1000;
}

std::string_view trimmed(std::string_view text)
{
    for (std::size_t before = text.size() + 1; text.size() < before;) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\r", "\n", "\u00a0"}) {
            if (text.starts_with(space))
                text.remove_prefix(space.size());
            if (text.ends_with(space))
                text.remove_suffix(space.size());
        }
    }
    return text;
}

std::string lowerCase(std::string_view text)
{
    std::string result(text);
    for (char& letter : result)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    return result;
}

/// Boost's replace_all_copy is slower, and every number with an exponent is written through here.
std::string replaced(std::string text, std::string_view from, std::string_view to)
{
    std::size_t found = text.find(from);
    if (found == std::string::npos)
        return text;
    std::string result;
    std::size_t done = 0;
    for (; found != std::string::npos; found = text.find(from, done)) {
        result.append(text, done, found - done).append(to);
        done = found + from.size();
    }
    return result.append(text, done);
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator)
{
    return fmt::to_string(fmt::join(parts, separator));
}

std::vector<std::string> split(std::string_view text, char separator)
{
    std::vector<std::string> parts;
    boost::split(parts, text, [separator](char letter) { return letter == separator; });
    return parts;
}

std::size_t characterCount(std::string_view text)
{
    return std::ranges::count_if(text, startsCharacter);
}

std::string inQuotes(std::string_view text)
{
    std::size_t cut = std::min<std::size_t>(text.size(), 60);
    while (cut < text.size() && !startsCharacter(text[cut]))
        ++cut;
    return concat('"', text.substr(0, cut), cut < text.size() ? "…\"" : "\"");
}

std::string suggestion(std::string_view unknown, const std::vector<std::string>& known)
{
    const std::string typed = lowerCase(unknown.substr(0, 60));
    const auto distanceTo = [&](const std::string& name) { return editDistance(typed, name); };
    const auto nearest = std::ranges::min_element(known, {}, distanceTo);
    const bool isNear = nearest != known.end() && 2 * distanceTo(*nearest) <= typed.size();
    return concat(isNear ? concat(" Did you mean ", inQuotes(*nearest), "?") : "",
                  " Accepted: ", joined(known, ", "), ".");
}

} // namespace perturblab
