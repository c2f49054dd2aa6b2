#pragma once

#include <algorithm>
#include <utility>

namespace perturblab {

/// Looks along Newton's step for a lower point, one trial at a time. The step promises to lower the
/// loss from `level` by `promise` at share 1, along a parabola.
class LineSearch {
public:
    LineSearch() = default;
    LineSearch(double level, double promise, double noise, double share)
        : level_(level), promise_(promise), slack_(2 * noise), trial_(share), value_(level)
    {
    }

    /// The share of the step to measure at next.
    double trial() const { return trial_; }

    /// False when the search is over.
    bool absorb(double value)
    {
        if (share_ == 0 &&
            !(value < level_ + slack_)) { // Back to the low point of a parabola through it.
            trial_ *=
                std::clamp(promise_ * trial_ / (value - level_ + 2 * promise_ * trial_), 0.1, 0.5);
            return ++retreats_ <= 4;
        }
        if (share_ > 0 && value >= value_)
            return false;
        share_ = std::exchange(trial_, 2 * trial_);
        value_ = value;
        // It goes further while the loss falls by more than was promised.
        return level_ - value > 1.04 * promise_ * share_ * std::max(2 - share_, 1.0) + slack_ &&
               share_ < 64;
    }

    /// 0 if no lower point was found.
    double share() const { return share_; }
    double value() const { return value_; }

private:
    double level_ = 0;
    double promise_ = 0;
    double slack_ = 0;
    double trial_ = 0;
    double share_ = 0;
    double value_ = 0;
    int retreats_ = 0;
};

} // namespace perturblab
