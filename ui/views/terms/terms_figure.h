#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

Figure termsFigure(std::shared_ptr<const TermsScene> scene, NoiseCondition condition);

} // namespace perturblab::ui
