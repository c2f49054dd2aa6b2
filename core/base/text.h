#pragma once

// Numbers and names as text, the same in every locale.

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace perturblab {

/// The shortest text that reads back to the same double.
std::string exactText(double value);

/// The same without an exponent, as 0.000002.
std::string plainDecimalText(double value);

/// Formats a number with at most `digits` significant digits, as 0.0123 or 1.23e-5.
std::string roundedText(double value, int digits = 3);

double roundToDigits(double value, int digits);

/// Reads the number that the text begins with, as std::from_chars does, and returns its length. If
/// there is none, or it is out of range, it returns 0 and leaves `value` alone.
std::size_t readNumber(std::string_view text, double& value);

/// Parses a whole text such as 0.5, 0,5, 5e-1, −0.5 or inf. It refuses "nan".
std::optional<double> parseNumber(std::string_view text);

/// True for text such as "1,000", which is a thousand to some people and one to others.
bool hasAmbiguousComma(std::string_view text);

std::string_view trimmed(std::string_view text);
std::string lowerCase(std::string_view text);
std::string replaced(std::string text, std::string_view from, std::string_view to);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);
std::vector<std::string> split(std::string_view text, char separator);

/// The length of UTF-8 text in code points.
std::size_t characterCount(std::string_view text);

/// Puts the text in quotation marks for a message, and shortens it to about 60 bytes.
std::string inQuotes(std::string_view text);

/// ` Did you mean "x"?` if a known name is near, and then ` Accepted: x, y.`
std::string suggestion(std::string_view unknown, const std::vector<std::string>& known);

/// Joins text and numbers. Floating-point numbers are written as by exactText().
template <typename... Parts>
std::string concat(const Parts&... parts)
{
    std::string result;
    const auto append = [&result](const auto& part) {
        using Part = std::decay_t<decltype(part)>;
        if constexpr (std::is_floating_point_v<Part>)
            result += exactText(part);
        else if constexpr (std::is_integral_v<Part> && !std::is_same_v<Part, char>)
            result += std::to_string(part);
        else
            result += part;
    };
    (append(parts), ...);
    return result;
}

} // namespace perturblab
