#include "core/theory/diagnostics.h"

namespace perturblab {

std::string whyNoDirections(const Plan& plan, std::size_t method)
{
    if (plan.methods[method].recipe.pairing)
        return {};
    return plan.experiment.methods[method].name +
           " estimates every coordinate of the gradient at each step, so it has no directions d "
           "and r, and no direction error. Select an SPSA or RDKW method.";
}

} // namespace perturblab
