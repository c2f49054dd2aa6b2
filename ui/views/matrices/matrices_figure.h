#pragma once

#include "ui/views/matrices/history_chart.h"

namespace perturblab::ui {

/// Shows d rᵀ − I at the playhead's step, its mean so far, and a chart of its history.
Figure matricesFigure(MatricesScene scene, HistoryOf history = HistoryOf::Mean);

} // namespace perturblab::ui
