#pragma once

#include "core/theory/terms.h"
#include "ui/base/theme.h"

namespace perturblab::ui {

/// A term looks the same wherever it is drawn.
QPen termPen(const Theme& theme, Term term);
QString termName(Term term);

} // namespace perturblab::ui
