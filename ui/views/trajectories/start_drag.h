// The edits that dragging in the view Trajectories makes.
#pragma once

#include "ui/figure/axis.h"
#include "ui/views/trajectories/slice.h"

namespace perturblab::ui {

/// Moves the problem's start to this place in the plot, within the bounds.
void dragStart(Problem& problem, const Slice& slice, const Plot& plot, const QPointF& to);

/// Sets the scatter so that the corner of the box of starts lies at this place in the plot.
void dragScatter(Problem& problem, const Slice& slice, const Plot& plot, const QPointF& to);

} // namespace perturblab::ui
