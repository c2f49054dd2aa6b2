#pragma once

// The functions that a formula can call, with their derivatives.

#include <array>
#include <string_view>
#include <vector>

namespace perturblab {

/// A function of one argument sets `unary` and `slope`. One of two sets `binary` and `slopes`.
struct FormulaFunction {
    std::string_view name;
    double (*unary)(double) = nullptr;
    double (*slope)(double) = nullptr;
    double (*binary)(double, double) = nullptr;
    std::array<double, 2> (*slopes)(double, double) = nullptr;

    /// The function's value. It is NaN if an argument is NaN, unlike C's pow(1, v) and hypot(∞, v).
    double at(double u, double v) const;

    bool isVariadic() const { return name == "min" || name == "max"; }
};

const std::vector<FormulaFunction>& formulaFunctions();

/// Returns null for an unknown name.
const FormulaFunction* formulaFunctionNamed(std::string_view name);

} // namespace perturblab
