#pragma once

#include "ui/figure/canvas.h"
#include "ui/views/measured.h"

namespace perturblab::ui {

/// Plots each measurement of one replication as a dot, with a running median for each method.
Figure measuredLossFigure(const MeasuredScene& scene, const Range& across);

} // namespace perturblab::ui
