#pragma once

#include "core/theory/terms.h"
#include "ui/base/theme.h"

namespace perturblab::ui {

/// The pen for a term of the step, which is the same in every figure.
QPen termPen(const Theme& theme, Term term);
/// The colour of a step's probes. No method or term has it.
QColor probeColour(const Theme& theme);
QString termName(Term term);

} // namespace perturblab::ui
