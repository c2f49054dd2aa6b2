// Reading numbers as people type them into a box or a command.
#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

/// Takes 0.5, 0,5 and 5e-1 in any locale. Throws InputError for what the parameter does not accept.
double readNumber(std::string_view typed, const Parameter& parameter);

/// Reads a whole number from 0 up, with all 63 bits exact. Throws InputError.
std::int64_t readSeed(std::string_view typed);

/// How to read a text such as "1,2": as 1.2, as two numbers, or as an error.
enum class LoneComma : std::uint8_t { Decimal, Separates, Ambiguous };

/// Reads numbers that are separated by spaces, by semicolons, or by a comma and a space. Brackets
/// are allowed. Throws InputError.
Vector readNumbers(std::string_view typed, LoneComma loneComma);
/// A key in its standard spelling. A stays as it is, to be refused: the papers' A is not the step
/// a.
std::string keyAsTyped(std::string_view typed);
/// The same for a list with commas.
std::vector<std::string> keysAsTyped(std::string_view typed);
/// Reads the values of a key to vary. With none, they are the usual ones. Throws InputError.
Variation readVariation(const Experiment& experiment, std::string_view name,
                        std::string_view typed);
/// Writes the numbers so that readNumbers() reads them back exactly.
std::string numbersText(VectorView numbers, std::string_view separator = ", ");

} // namespace perturblab
