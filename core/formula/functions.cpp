#include "core/formula/functions.h"

#include "core/base/numbers.h"

#include <algorithm>
#include <numbers>

namespace perturblab {
namespace {

using SlopePair = std::array<double, 2>;

double signOfNumber(double u)
{
    return u > 0 ? 1 : (u < 0 ? -1 : 0);
}

double noSlope(double /*u*/)
{
    return 0;
}

SlopePair slopesOfPower(double u, double v)
{
    return {v == 0 ? 0 : v * std::pow(u, v - 1), u > 0 ? std::pow(u, v) * std::log(u) : 0};
}

SlopePair slopesOfAtan2(double u, double v)
{
    const double square = u * u + v * v;
    return square == 0 ? SlopePair{} : SlopePair{v / square, -u / square};
}

SlopePair slopesOfHypot(double u, double v)
{
    const double length = std::hypot(u, v);
    return length == 0 ? SlopePair{} : SlopePair{u / length, v / length};
}

/// At a tie the two share the slope, as they do in a central difference.
SlopePair slopesOfMax(double u, double v)
{
    return {(1 + signOfNumber(u - v)) / 2, (1 - signOfNumber(u - v)) / 2};
}

} // namespace

double FormulaFunction::at(double u, double v) const
{
    if (std::isnan(u) || std::isnan(v))
        return undefined;
    return unary != nullptr ? unary(u) : binary(u, v);
}

const std::vector<FormulaFunction>& formulaFunctions()
{
    using std::numbers::inv_sqrtpi;
    static const std::vector<FormulaFunction> functions{
        {"sin", ::sin, ::cos},
        {"cos", ::cos, [](double u) { return -std::sin(u); }},
        {"tan", ::tan, [](double u) { return std::pow(std::cos(u), -2); }},
        {"asin", ::asin, [](double u) { return 1 / std::sqrt(1 - u * u); }},
        {"acos", ::acos, [](double u) { return -1 / std::sqrt(1 - u * u); }},
        {"atan", ::atan, [](double u) { return 1 / (1 + u * u); }},
        {"sinh", ::sinh, ::cosh},
        {"cosh", ::cosh, ::sinh},
        {"tanh", ::tanh, [](double u) { return std::pow(std::cosh(u), -2); }},
        {"asinh", ::asinh, [](double u) { return 1 / std::hypot(u, 1); }},
        {"acosh", ::acosh, [](double u) { return 1 / std::sqrt(u * u - 1); }},
        {"atanh", ::atanh, [](double u) { return 1 / (1 - u * u); }},
        {"exp", ::exp, ::exp},
        {"expm1", ::expm1, ::exp},
        {"ln", ::log, [](double u) { return 1 / u; }},
        {"log10", ::log10, [](double u) { return std::numbers::log10e / u; }},
        {"log2", ::log2, [](double u) { return std::numbers::log2e / u; }},
        {"log1p", ::log1p, [](double u) { return 1 / (1 + u); }},
        {"sqrt", ::sqrt, [](double u) { return 0.5 / std::sqrt(u); }},
        {"cbrt", ::cbrt, [](double u) { return std::pow(std::cbrt(u), -2) / 3; }},
        {"erf", ::erf, [](double u) { return 2 * inv_sqrtpi * std::exp(-u * u); }},
        {"abs", ::fabs, signOfNumber},
        {"sign", signOfNumber, noSlope},
        {"floor", ::floor, noSlope},
        {"ceil", ::ceil, noSlope},
        {"trunc", ::trunc, noSlope},
        {"round", ::round, noSlope},
        {"rint", ::rint, noSlope},
        {.name = "pow", .binary = ::pow, .slopes = slopesOfPower},
        {.name = "atan2", .binary = ::atan2, .slopes = slopesOfAtan2},
        {.name = "hypot", .binary = ::hypot, .slopes = slopesOfHypot},
        {.name = "min",
         .binary = [](double u, double v) { return std::min(u, v); },
         .slopes = [](double u, double v) { return slopesOfMax(-u, -v); }},
        {.name = "max",
         .binary = [](double u, double v) { return std::max(u, v); },
         .slopes = slopesOfMax}};
    return functions;
}

const FormulaFunction* formulaFunctionNamed(std::string_view name)
{
    const auto found = std::ranges::find(formulaFunctions(), name, &FormulaFunction::name);
    return found == formulaFunctions().end() ? nullptr : &*found;
}

} // namespace perturblab
