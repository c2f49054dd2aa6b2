#include "core/analysis/anatomy.h"

namespace perturblab {

Anatomy anatomyOf(const PlanPointer& plan, std::size_t method, const Step& step)
{
    const PlannedMethod& planned = plan->methods[method];
    const Landscape& natural = *planned.truth;
    Anatomy anatomy{plan, method, stepInUserUnits(step, natural),
                    natural.toUserUnits(natural.loss->gradientAt(step.from))};
    if (whyNoTerms(planned.config).empty() && !std::isnan(step.from[0])) {
        anatomy.terms = termsOf(planned, step);
        for (Vector& term : *anatomy.terms)
            term = natural.toUserUnits(term);
    }
    return anatomy;
}

} // namespace perturblab
