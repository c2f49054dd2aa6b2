#pragma once

#include "ui/views/matrices/history_chart.h"

namespace perturblab::ui {

Figure matricesFigure(MatricesScene scene, HistoryOf history = HistoryOf::Mean);

} // namespace perturblab::ui
