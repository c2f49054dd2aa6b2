#pragma once

#include "core/analysis/sweep.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct SweepScene {
    Experiment experiment; ///< With a name for every method.
    Vector values;         ///< All that were asked for, ascending.
    Sweep sweep;           ///< Those that are done.
};

Figure sweepFigure(std::shared_ptr<const SweepScene> scene);

} // namespace perturblab::ui
