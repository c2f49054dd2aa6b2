#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// With `only`, the sizes are those of that term and the gradient's.
Figure termsFigure(std::shared_ptr<const TermsScene> scene, NoiseCondition condition,
                   std::optional<Term> only = {});

} // namespace perturblab::ui
