#pragma once

#include "core/engine/plan.h"
#include "core/theory/direction_error.h"
#include "ui/figure/canvas.h"

#include <ostream>

namespace perturblab::ui {

/// One for each method of the plan; empty for a method that has no directions.
std::vector<RunningNorms> allRunningNorms(const Plan& plan, const Cohort& replication,
                                          const std::stop_token& stop);

struct MatricesScene {
    PlanPointer plan;
    std::vector<std::size_t> methods; ///< One, or two side by side. Each has directions.
    std::vector<RunningNorms> norms;  ///< Empty while they are being worked out.
    /// The matrices at the playhead, one for each of `methods`. They change without the rest.
    std::shared_ptr<const std::vector<DirectionError>> steps;
};

Figure matricesFigure(MatricesScene scene);
void writeMatrices(std::ostream& out, const MatricesScene& scene);

} // namespace perturblab::ui
