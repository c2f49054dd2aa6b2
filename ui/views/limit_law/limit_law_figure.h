#pragma once

#include "core/theory/diagnostics.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

/// For a scene whose law applies. One replication is ringed.
Figure limitLawFigure(std::shared_ptr<const LimitScene> scene, std::size_t replication);

} // namespace perturblab::ui
