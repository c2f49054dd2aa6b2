#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// Plots the sizes of a step's terms over the run, beside the evidence for a noise condition.
/// If `only` is given, the sizes are those of that term and the gradient term alone.
Figure termsFigure(std::shared_ptr<const TermsScene> scene, NoiseCondition condition,
                   std::optional<Term> only = {});

} // namespace perturblab::ui
