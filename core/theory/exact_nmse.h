#pragma once

#include "core/engine/plan.h"

namespace perturblab {

inline constexpr std::size_t mostTheoryDimensions = 100;

struct ExactCurve {
    Vector nmse;        ///< At the method's checkpoints. Empty if the theory does not apply.
    std::string whyNot; ///< Why the theory does not apply, or "".
};

/// The expected NMSE on a quadratic loss, by the recursion of the first two moments of xₙ − x*.
ExactCurve exactNmse(const PlannedMethod& method, const std::stop_token& stop = {},
                     const std::function<void(double fraction)>& progress = nullptr);

/// Whether any option but `mirror` is set; the theory covers none of them.
bool hasOptions(const Method& method);

} // namespace perturblab
