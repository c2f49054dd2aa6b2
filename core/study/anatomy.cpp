#include "core/study/anatomy.h"

namespace perturblab {

Anatomy dissect(const PlanPointer& plan, std::size_t method, Step step)
{
    Anatomy anatomy{plan, method, std::move(step)};
    const Recipe& recipe = plan->methods[method].recipe;
    anatomy.gradient = plan->landscape->loss->gradientAt(anatomy.step.from);
    if (whyNoTerms(recipe).empty() && !std::isnan(anatomy.step.from[0]))
        anatomy.terms = termsOf(plan->methods[method], anatomy.step);
    return anatomy;
}

} // namespace perturblab
