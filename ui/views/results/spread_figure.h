#pragma once

#include "core/analysis/final_errors.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct SpreadScene {
    PlanPointer plan;
    std::vector<ErrorStrip> strips;
};

struct ComparisonScene {
    PlanPointer plan;
    Comparison comparison;
};

/// The final errors: a strip of dots for each method, with its median and 10–90 %.
Figure spreadFigure(std::shared_ptr<const SpreadScene> scene);

} // namespace perturblab::ui
