#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

enum class HistoryOf : std::uint8_t { Mean, Sum };

/// Plots the norm of each method's mean or sum of d rᵀ − I against the step.
void drawHistory(Canvas& canvas, const QRectF& box, const MatricesScene& scene, HistoryOf what);

} // namespace perturblab::ui
