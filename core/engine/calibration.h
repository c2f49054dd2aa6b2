#pragma once

// Gains chosen from the problem. Nothing here depends on the seed, on other methods or on the unit
// of the loss, and nothing counts against the budget.

#include "core/engine/plan.h"

namespace perturblab {

/// The scales of a problem, from its noise-free loss around the start and toward x*.
struct LossScales {
    /// The distance from the start to x*. If there is none to cover, max(1, ‖start‖).
    double length = 1;
    double slope = 0;            ///< ‖g‖ at the start.
    double level = 0;            ///< The largest |L| on the way.
    double curvature = 0;        ///< The largest |eigenvalue| of the Hessian on the way.
    double secondDerivative = 0; ///< The root mean square of rᵀHr over random signs r.
    double thirdDerivative = 0;  ///< The same for the third derivative.
    double sigma = 0; ///< The problem's σ, which is also the noise of a measured gradient.
    double noise = 0; ///< The size of one measurement's error.
};

LossScales lossScalesOf(const Landscape& landscape, const std::stop_token& stop);

/// The gains that are given, and the usual offset and exponents. An a or c left out is 1.
Schedule givenSchedule(const MethodConfig& config);

/// Completes the method's schedule, which is givenSchedule() so far. MethodConfig::curvature must
/// be set. Returns false if `a` was to be chosen, and no size passed its trial.
bool chooseSchedule(PlannedMethod& method, const LossScales& scales, const std::stop_token& stop);

} // namespace perturblab
