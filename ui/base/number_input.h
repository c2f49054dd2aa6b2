// Numbers as people type them into a box.
#pragma once

#include "core/base/catalogue.h"

#include <QString>

namespace perturblab::ui {

/// Takes 0.5, 0,5 and 5e-1 in any locale. Throws InputError for what the parameter does not accept.
double readNumber(const QString& typed, const Parameter& parameter);

/// Throws InputError.
std::int64_t readSeed(const QString& typed);

/// What to make of text such as "1,2".
enum class LoneComma : std::uint8_t { Decimal, Separates, Ambiguous };

/// Numbers set apart by spaces, semicolons or a comma and a space, with or without brackets. Throws
/// InputError.
Vector readNumbers(const QString& typed, LoneComma loneComma);
/// As sweepValues(), from text.
Vector readSweepValues(const QString& typed, const Experiment& experiment,
                       const std::string& setting);
/// In a form that readNumbers() reads back exactly.
QString numbersText(VectorView numbers);

} // namespace perturblab::ui
