#pragma once

#include "core/analysis/error_curves.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct ConvergenceScene {
    SnapshotPointer snapshot;
    bool gap = false; ///< L − L(x*) in place of NMSE.
    bool iterations = false;
    bool mean = false;
    bool bands = true;
    bool logarithmicX = false;
    bool logarithmicY = true;
    std::optional<Range> zoom = {};
    std::size_t selected = 0;
    bool theory = false;
    /// One for each method, or none while they are being worked out.
    std::vector<Prediction> predictions = {};

    /// All of the run.
    Axis wholeAxis() const;
};

Figure convergenceFigure(ConvergenceScene scene);

} // namespace perturblab::ui
