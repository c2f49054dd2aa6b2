#pragma once

#include "core/explore/sweep.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct SweepScene {
    Experiment experiment; ///< With a name for every method.
    Vector values;         ///< All that were asked for, ascending.
    Sweep sweep;           ///< Those that are done.
};

Figure sweepFigure(std::shared_ptr<const SweepScene> scene);

/// A sweep that has yet to be run. No values stand for the default ones. Throws InputError.
SweepScene prepareSweep(Experiment experiment, const std::string& setting, Vector values);

} // namespace perturblab::ui
