#pragma once

#include "core/theory/terms.h"

namespace perturblab {

/// One step, with all that is needed to draw it.
struct Anatomy {
    PlanPointer plan;
    std::size_t method = 0;
    Step step;
    Vector gradient;
    std::optional<Terms> terms;
};

Anatomy anatomyOf(const PlanPointer& plan, std::size_t method, const Step& step);

} // namespace perturblab
