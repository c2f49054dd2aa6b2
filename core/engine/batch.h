#pragma once

#include "core/method/adaptation.h"
#include "core/method/ending.h"

namespace perturblab {

/// A cohort of replications of one method, stepped together. This is the only implementation of
/// the recursion xₙ₊₁ = clip(xₙ − aₙĝₙ). A copy is a saved state. The recipe must outlive it.
class Batch {
public:
    Batch(const Recipe& recipe, const Cohort& cohort);

    void step(StepTrace* trace = nullptr);

    /// Throws Cancelled.
    void advanceTo(std::int64_t iteration, const std::stop_token& stop);

    const Cohort& cohort() const { return cohort_; }
    std::int64_t iteration() const { return n_; }

    /// NaN for a replication that has diverged.
    const Block& iterate() const { return x_; }

    /// The iterate or, once averaging has begun, the mean of the iterates.
    const Block& reported() const { return n_ > averagingStart_ ? average_ : x_; }

    Ending ending(std::size_t replication) const;
    std::int64_t measurements(std::size_t replication) const;

    /// How many steps took the frame's conjugate direction.
    std::int64_t switches(std::size_t replication) const
    {
        return frame_ ? frame_->switches(replication) : 0;
    }

private:
    void move(const Packs& a, const Block& ascent);
    void undoIfWorse(StepTrace* trace);
    double runawayDistance(double c) const;
    void retireDiverged(double c);
    void average();

    const Recipe* recipe_;
    Cohort cohort_;
    Meter meter_;
    Estimator estimator_;
    StepSizes stepSizes_;
    std::optional<Frame> frame_;

    std::int64_t n_ = 0;
    Block x_;
    Block estimate_;
    Packs squaredNorms_;

    Block before_; ///< These four serve blocking.
    Packs undone_;
    Packs accepted_;
    Packs measured_;

    std::int64_t averagingStart_;
    Block average_;

    Packs live_; ///< 1 in the lanes that are in use and have not diverged.
    std::size_t running_;
    std::vector<Ending> endings_;
    std::vector<std::int64_t> lastIteration_;
};

} // namespace perturblab
