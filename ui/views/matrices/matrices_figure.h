#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

Figure matricesFigure(MatricesScene scene);

} // namespace perturblab::ui
