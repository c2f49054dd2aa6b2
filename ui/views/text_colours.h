#pragma once

#include "perturblab/experiment.h"
#include "ui/base/symbols.h"
#include "ui/base/theme.h"

namespace perturblab::ui {

/// The colours of a lesson's words. A method's name has that of its curve, and so has a part of it,
/// such as "Gaussian", that no other name has. With `arrows`, each symbol has that of its arrow in
/// the anatomy of the selected method's step.
TextColours textColoursFor(const Theme& theme, const Experiment& experiment, std::size_t selected,
                           bool arrows);

} // namespace perturblab::ui
