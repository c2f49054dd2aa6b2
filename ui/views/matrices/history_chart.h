#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

enum class HistoryOf : std::uint8_t { Mean, Sum };

/// The norm of the mean or of the sum of d rᵀ − I, step by step, for every method that has one.
void drawHistory(Canvas& canvas, const QRectF& box, const MatricesScene& scene, HistoryOf what);

} // namespace perturblab::ui
