#pragma once

#include "core/theory/terms.h"
#include "ui/base/theme.h"

namespace perturblab::ui {

/// The pen for a term of the step, which is the same in every figure.
QPen termPen(const Theme& theme, Term term);
QString termName(Term term);

} // namespace perturblab::ui
