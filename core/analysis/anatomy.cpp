#include "core/analysis/anatomy.h"

namespace perturblab {

Anatomy dissect(const PlanPointer& plan, std::size_t method, const Step& step)
{
    const PlannedMethod& planned = plan->methods[method];
    const Landscape& natural = *planned.landscape;
    Anatomy anatomy{plan, method, shownStep(step, natural),
                    natural.shown(natural.loss->gradientAt(step.from))};
    if (whyNoTerms(planned.recipe).empty() && !std::isnan(step.from[0])) {
        anatomy.terms = termsOf(planned, step);
        for (Vector& term : *anatomy.terms)
            term = natural.shown(term);
    }
    return anatomy;
}

} // namespace perturblab
