#pragma once

#include "core/analysis/sweep.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct SweepScene {
    Experiment experiment; ///< Every method in it has a name.
    Vector values;         ///< All the values that were asked for, ascending.
    Sweep sweep;           ///< The results so far.
};

/// Plots each method's final NMSE against the value of the swept setting.
Figure sweepFigure(std::shared_ptr<const SweepScene> scene);

} // namespace perturblab::ui
