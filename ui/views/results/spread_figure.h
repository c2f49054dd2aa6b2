#pragma once

#include "core/engine/snapshot.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// The final errors of a finished run: a strip of dots for each method, with its median and 10–90
/// %.
Figure spreadFigure(SnapshotPointer finished);

/// Whether one method is really better than another, by their paired difference.
QString comparisonText(const Snapshot& finished, std::size_t first, std::size_t second);

} // namespace perturblab::ui
