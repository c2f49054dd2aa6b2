#pragma once

#include "core/theory/limit_law.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct LimitScene {
    PlanPointer plan;
    std::size_t method = 0;
    std::size_t across = 0;
    std::size_t up = 1;
    LimitLaw law;
    LimitSample sample = {};
};

/// For a scene whose law applies. One replication is ringed.
Figure limitLawFigure(std::shared_ptr<const LimitScene> scene, std::size_t replication);

} // namespace perturblab::ui
