#pragma once

// Numbers with typographic signs and exponents, for display. They are not meant to be parsed.

#include <string>

namespace perturblab {

/// Formats a number as 0.0123, −4, 1.23×10⁻⁵ or ∞. NaN becomes a dash.
std::string prettyText(double value, int digits = 3);

std::string superscriptText(int number);

} // namespace perturblab
