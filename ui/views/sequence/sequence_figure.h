#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

Figure sequenceFigure(std::shared_ptr<const SequenceScene> scene);

} // namespace perturblab::ui
