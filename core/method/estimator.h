#pragma once

#include "core/method/method_config.h"

namespace perturblab {

/// The vectors size · along, not multiplied out. SPSA's estimate has this form, and keeping it so
/// saves a pass over the coordinates.
struct ScaledBlock {
    const Packs& size;
    const Block& along;
};

/// A ScaledBlock whose sizes are all 1, with its storage.
struct PlainBlock {
    PlainBlock(const Cohort& cohort, std::size_t dimension)
        : ones(cohort.packs(), broadcast(1)), block(cohort.packs(), dimension)
    {
    }

    ScaledBlock scaled() const { return {ones, block}; }

    Packs ones;
    Block block;
};

/// Estimates the gradient at x, in one round of measurements or several.
class Estimator {
public:
    virtual ~Estimator() = default;

    /// `c` is each replication's probe width. Neither x nor c changes until
    /// the estimate is complete.
    virtual void propose(const Block& x, const Packs& c, Round& round) = 0;

    /// True if the estimate is now complete.
    virtual bool absorb(const Round& round, StepTrace* trace) = 0;

    virtual ScaledBlock estimate() const = 0;

    /// Passes on the curvature that each replication measured when it chose its gains.
    virtual void setCurvatures(const Packs& /*curvatures*/) {}
};

} // namespace perturblab
