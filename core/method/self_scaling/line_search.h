#pragma once

#include <algorithm>
#include <utility>

namespace perturblab {

/// Looks along Newton's step for a lower point, one trial at a time. The step promises to lower the
/// loss from `level` by `promise` at share 1, along a parabola.
class LineSearch {
public:
    LineSearch() = default;
    LineSearch(double startLoss, double predictedFall, double noise, double share)
        : startLoss_(startLoss), predictedFall_(predictedFall), tolerance_(2 * noise),
          trial_(share), value_(startLoss)
    {
    }

    /// The share of the step to measure at next.
    double trial() const { return trial_; }

    /// False when the search is over.
    bool absorb(double value)
    {
        if (share_ == 0 &&
            !(value < startLoss_ + tolerance_)) { // Back to the low point of a parabola through it.
            trial_ *= std::clamp(predictedFall_ * trial_ /
                                     (value - startLoss_ + 2 * predictedFall_ * trial_),
                                 0.1, 0.5);
            return ++backtracks_ <= 4;
        }
        if (share_ > 0 && value >= value_)
            return false;
        share_ = std::exchange(trial_, 2 * trial_);
        value_ = value;
        // It goes further while the loss falls by more than was promised.
        return startLoss_ - value >
                   1.04 * predictedFall_ * share_ * std::max(2 - share_, 1.0) + tolerance_ &&
               share_ < 64;
    }

    /// 0 if no lower point was found.
    double share() const { return share_; }
    double value() const { return value_; }

private:
    double startLoss_ = 0;
    double predictedFall_ = 0;
    double tolerance_ = 0;
    double trial_ = 0;
    double share_ = 0;
    double value_ = 0;
    int backtracks_ = 0;
};

} // namespace perturblab
