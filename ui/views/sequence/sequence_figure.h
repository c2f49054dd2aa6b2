#pragma once

#include "core/engine/plan.h"
#include "core/theory/direction_error.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct SequenceScene {
    PlanPointer plan;
    std::size_t method = 0;
    SequencePortrait portrait;
};

Figure sequenceFigure(std::shared_ptr<const SequenceScene> scene);

} // namespace perturblab::ui
