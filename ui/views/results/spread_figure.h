#pragma once

#include "core/analysis/final_errors.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct SpreadScene {
    PlanPointer plan;
    std::vector<ErrorStrip> strips;
};

/// The final errors: a strip of dots for each method, with its median and 10–90 %.
void drawSpread(Canvas& canvas, QRectF box, const SpreadScene& scene);

} // namespace perturblab::ui
