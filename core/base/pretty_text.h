#pragma once

// Numbers as they are set in print, for people to read and never for a program.

#include <string>

namespace perturblab {

/// Such as 0.0123, −4, 1.23×10⁻⁵ or ∞; a dash for what is not defined.
std::string prettyText(double value, int digits = 3);

std::string superscriptText(int number);

} // namespace perturblab
