#pragma once

#include <algorithm>
#include <utility>

namespace perturblab {

/// Looks along Newton's step for a lower point, one trial at a time. The model is a parabola that
/// falls from `startLoss` by `predictedFall` over the whole step, which is share 1.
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

    /// Takes the loss at trial(). Returns false when the search is over.
    bool absorb(double value)
    {
        if (share_ == 0 && !(value < startLoss_ + tolerance_)) {
            // Backtrack to the minimum of the parabola through this value.
            trial_ *= std::clamp(predictedFall_ * trial_ /
                                     (value - startLoss_ + 2 * predictedFall_ * trial_),
                                 0.1, 0.5);
            return ++backtracks_ <= 4;
        }
        if (share_ > 0 && value >= value_)
            return false;
        share_ = std::exchange(trial_, 2 * trial_);
        value_ = value;
        // The step is doubled as long as the loss falls by more than was predicted.
        return startLoss_ - value >
                   1.04 * predictedFall_ * share_ * std::max(2 - share_, 1.0) + tolerance_ &&
               share_ < 64;
    }

    /// The share of the step that was accepted, or 0 if none was.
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
