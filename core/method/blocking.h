#pragma once

#include "core/base/random.h"
#include "core/method/stepper.h"

namespace perturblab {

/// Measures after each move, and undoes the move if the loss rose by more than is allowed.
class Blocking {
public:
    Blocking(double allowed, const Cohort& cohort) : allowed_(allowed), undone_(cohort.packs()) {}

    /// Sets the value that the first move is compared with.
    void begin(const Packs& atStart) { accepted_ = atStart; }
    void remember(const Block& x) { before_ = x; }

    /// `measured` was taken at x.
    void undoIfWorse(const Packs& measured, Block& x, StepTrace* trace)
    {
        if (trace != nullptr)
            trace->undone = measured[0][0] > accepted_[0][0] + allowed_;
        forEachPack(x.packs(), [&](std::size_t k) {
            const Mask worse = measured[k] > accepted_[k] + allowed_;
            undone_[k] += worse ? broadcast(1) : Pack{};
            accepted_[k] = worse ? accepted_[k] : measured[k];
            for (std::size_t i = 0; i < x.dimension(); ++i)
                x[k][i] = worse ? before_[k][i] : x[k][i];
        });
    }

    /// Whether at least nine in ten of the `steps` taken were undone.
    bool hasStalled(std::size_t replication, std::int64_t steps) const
    {
        return steps > 0 && laneOf(undone_, replication) >= 0.9 * static_cast<double>(steps);
    }

private:
    double allowed_;
    Block before_;
    Packs accepted_;
    Packs undone_;
};

} // namespace perturblab
