#include "core/method/direction_rule.h"

#include "core/method/conjugate.h"
#include "core/method/momentum.h"

namespace perturblab {

const std::vector<DirectionKind>& directionCatalogue()
{
    static const std::vector<DirectionKind> catalogue{
        {.entry = {"gradient", "Gradient", "s = −ĝ"},
         .make = [](const MethodConfig&, const Cohort&) -> Polymorphic<DirectionRule> {
             return DirectionRule();
         }},
        conjugateIfDescending(),
        conjugateIfNear(),
        momentum(),
        adam(),
    };
    return catalogue;
}

const DirectionKind& directionRuleOf(const Method& method)
{
    return lookUp(directionCatalogue(), method.direction, "direction");
}

} // namespace perturblab
