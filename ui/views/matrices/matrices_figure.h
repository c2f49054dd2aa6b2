#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

enum class HistoryOf : std::uint8_t { Mean, Sum };

/// Shows d rᵀ − I at the playhead's step, its mean so far, and a chart of its history.
Figure matricesFigure(MatricesScene scene, HistoryOf history);

} // namespace perturblab::ui
