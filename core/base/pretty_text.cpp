#include "core/base/pretty_text.h"

#include "core/base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace perturblab {

std::string prettyText(double value, int digits)
{
    if (std::isnan(value))
        return "–";
    const std::string sign = value < 0 ? "−" : "";
    if (std::isinf(value))
        return sign + "∞";
    const double size = roundToDigits(std::abs(value), digits);
    const int plainDigits = std::max(digits, 5);
    if (size == 0 || (size >= 1e-3 && size < std::pow(10.0, plainDigits)))
        return fmt::format("{}{:.{}g}", sign, size, plainDigits);
    const std::vector<std::string> parts = split(fmt::format("{:.{}e}", size, digits - 1), 'e');
    const std::string mantissa = fmt::format("{:.{}g}", parseNumber(parts[0]).value_or(1), digits);
    return concat(sign, mantissa == "1" ? "" : mantissa + "×", "10",
                  superscriptText(std::stoi(parts[1])));
}

std::string superscriptText(int number)
{
    constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string text;
    for (const char digit : std::to_string(number))
        text += digit == '-' ? "⁻" : raised[digit - '0'];
    return text;
}

} // namespace perturblab
