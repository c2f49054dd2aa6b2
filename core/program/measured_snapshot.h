#pragma once

#include "core/engine/snapshot.h"

namespace perturblab {

/// A snapshot of runs of the user's program. Each curve goes as far as all its replications have
/// come. The finals and the summaries are there once every run has ended.
SnapshotPointer snapshotOf(const PlanPointer& plan, MeasuredRuns measured, double seconds);

} // namespace perturblab
