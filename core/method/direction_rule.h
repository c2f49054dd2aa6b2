#pragma once

#include "core/method/estimator.h"

namespace perturblab {

/// Decides which way a step goes. The base class follows the gradient estimate.
class DirectionRule {
public:
    virtual ~DirectionRule() = default;

    /// −sₙ, which takes the place of ĝₙ in step n.
    virtual ScaledBlock ascent(double /*n*/, const ScaledBlock& estimate) { return estimate; }

    /// How many steps have taken a conjugate direction.
    virtual std::int64_t switches(std::size_t /*replication*/) const { return 0; }
};

struct DirectionKind {
    Entry entry;
    double vectorsKept = 0;
    bool takesConjugate = false;
    bool ignoresSize = false; ///< Its steps are as long for a small ĝ as for a large one.

    /// Chooses the automatic a₀, given the a₀ that would suit a step along ĝ and a distance that is
    /// safe to move in each coordinate.
    double (*firstStep)(double alongEstimate, double reach) = [](double alongEstimate, double) {
        return alongEstimate;
    };

    Polymorphic<DirectionRule> (*make)(const MethodConfig& config, const Cohort& cohort);
};

const std::vector<DirectionKind>& directionCatalogue();
const DirectionKind& directionRuleOf(const Method& method);

/// A formula for β, the weight of the previous direction.
struct ConjugateKind {
    Entry entry;
    bool subtractsPrevious;
};

const std::vector<ConjugateKind>& conjugateCatalogue();

} // namespace perturblab
