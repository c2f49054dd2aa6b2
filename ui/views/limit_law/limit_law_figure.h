#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// Compares the scaled final errors with their limiting normal law, which must apply to the scene.
/// On screen, a ring marks the given replication.
Figure limitLawFigure(std::shared_ptr<const LimitScene> scene, std::size_t replication);

} // namespace perturblab::ui
