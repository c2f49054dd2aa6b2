#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// Shows a method's sequence of directions: d rᵀ − I at each step, the probes r, the eigenvalues of
/// the mean of d rᵀ, and in two dimensions the directions as arrows.
Figure sequenceFigure(std::shared_ptr<const SequenceScene> scene);

} // namespace perturblab::ui
