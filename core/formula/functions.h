#pragma once

// The functions that a formula can call, with their derivatives.

#include <array>
#include <string_view>
#include <vector>

namespace perturblab {

/// It has either the first pair of members or the second, by its number of arguments.
struct FormulaFunction {
    std::string_view name;
    double (*unary)(double) = nullptr;
    double (*slope)(double) = nullptr;
    double (*binary)(double, double) = nullptr;
    std::array<double, 2> (*slopes)(double, double) = nullptr;

    /// NaN if an argument is, which C does not promise of pow(1, v) or hypot(∞, v).
    double at(double u, double v) const;

    bool isVariadic() const { return name == "min" || name == "max"; }
};

const std::vector<FormulaFunction>& formulaFunctions();

/// Null if there is none.
const FormulaFunction* formulaFunctionNamed(std::string_view name);

} // namespace perturblab
