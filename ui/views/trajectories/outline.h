#pragma once

#include "core/engine/replay.h"
#include "ui/views/trajectories/slice.h"

namespace perturblab::ui {

using Path = std::vector<PlanePoint>;

/// The outline of an ellipsoid's projection on the slice.
Path projectedOutline(const Ellipse& ellipse, const Slice& slice);

/// The edges of a step's simplex, or the ellipse that its points were drawn from, as they project
/// on the slice. Other steps have none.
std::vector<Path> outlinesOf(const Step& step, const Slice& slice);

} // namespace perturblab::ui
