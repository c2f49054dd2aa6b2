#pragma once

// The step size and the direction as functions of the estimates so far.

#include "core/method/algorithm.h"

namespace perturblab {

const std::vector<Entry>& stepCatalogue();
const std::vector<Entry>& directionCatalogue();
const std::vector<Entry>& conjugateCatalogue();

/// aₙ for each replication. Kesten (1958) replaces n by the number of k ≤ n with ĝₖᵀĝₖ₋₁ < 0.
class StepSizes {
public:
    StepSizes(const Recipe& recipe, const Cohort& cohort);

    const Packs& next(double n, const Block& estimate);

private:
    Schedule schedule_;
    Block previous_; ///< Empty for the standard step.
    Packs reversals_;
    Packs sizes_;
};

/// Xu and Dai's frame (2008): the candidate s = −ĝₙ + βsₙ₋₁ is taken if a criterion accepts it, and
/// otherwise −ĝₙ. The two criteria are this project's own.
class Frame {
public:
    Frame(const Recipe& recipe, const Cohort& cohort);

    /// Returns −sₙ, which takes the place of ĝₙ in the step.
    const Block& next(double n, const Block& estimate);

    /// How many steps have taken a candidate other than −ĝ.
    std::int64_t switches(std::size_t replication) const
    {
        return std::llround(laneOf(switches_, replication));
    }

private:
    bool descent_;
    bool polakRibiere_;
    double kappa_;
    Block previous_;
    Block ascent_;
    Packs switches_;
};

} // namespace perturblab
