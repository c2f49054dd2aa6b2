#pragma once

#include "ui/figure/canvas.h"
#include "ui/views/measured.h"

namespace perturblab::ui {

/// Each measurement of one replication as a dot, and their trend.
Figure measuredLossFigure(const MeasuredScene& scene, const Range& across);

} // namespace perturblab::ui
