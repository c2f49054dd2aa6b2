#pragma once

#include "core/engine/snapshot.h"

namespace perturblab {

/// With the curves that all replications have reached and, once all have ended, their finals.
SnapshotPointer snapshotOf(const PlanPointer& plan, MeasuredRuns measured, double seconds);

} // namespace perturblab
