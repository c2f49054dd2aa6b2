#pragma once

#include "core/engine/snapshot.h"
#include "core/theory/exact_nmse.h"
#include "core/theory/limit_law.h"
#include "ui/figure/canvas.h"

namespace perturblab::ui {

struct Prediction {
    ExactCurve exact;
    LimitLaw law; ///< The slope is drawn only where this applies.
};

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
