// The colours that mean the same in every figure, and in the words of a lesson.
#pragma once

#include "core/theory/terms.h"
#include "perturblab/experiment.h"
#include "ui/base/symbols.h"
#include "ui/base/theme.h"

namespace perturblab::ui {

/// The colours of a lesson's words. A method's name has that of its curve, and so has a part of it,
/// such as "Gaussian", that no other name has. With `arrows`, each symbol has that of its arrow in
/// the anatomy of the selected method's step.
TextColours textColoursFor(const Theme& theme, const Experiment& experiment, std::size_t selected,
                           bool arrows);

/// The pen for a term of the step, which is the same in every figure.
QPen termPen(const Theme& theme, Term term);
/// The colour of a step's probes. No method or term has it.
QColor probeColour(const Theme& theme);
QString termName(Term term);

} // namespace perturblab::ui
