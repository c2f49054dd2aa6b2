// Numbers as people type them into a box or a command.
#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

/// Takes 0.5, 0,5 and 5e-1 in any locale. Throws InputError for what the parameter does not accept.
double readNumber(std::string_view typed, const Parameter& parameter);

/// Throws InputError.
std::int64_t readSeed(std::string_view typed);

/// What to make of text such as "1,2".
enum class LoneComma : std::uint8_t { Decimal, Separates, Ambiguous };

/// Numbers set apart by spaces, semicolons or a comma and a space, with or without brackets. Throws
/// InputError.
Vector readNumbers(std::string_view typed, LoneComma loneComma);
/// As sweepValues(), from text.
Vector readSweepValues(std::string_view typed, const Experiment& experiment,
                       const std::string& setting);
/// In a form that readNumbers() reads back exactly.
std::string numbersText(VectorView numbers);

} // namespace perturblab
