#pragma once

#include "core/base/numbers.h"

#include <algorithm>
#include <numbers>

namespace perturblab {

/// What repeated measurements show: the noise, and whether the present point is lower than the
/// start.
class NoiseGauge {
public:
    /// 0 as long as every repetition has given the same value.
    double noise() const { return noise_; }
    double startLevel() const { return startLevel_; }
    double startCount() const { return startCount_; }

    /// With `forNoise`, the noise becomes the standard deviation of all the start's values.
    void addStart(double value, bool forNoise)
    {
        const double deviation = value - startLevel_;
        startLevel_ += deviation / ++startCount_;
        if (forNoise && startCount_ > 1)
            noise_ = std::hypot(noise_ * std::sqrt(startCount_ - 2),
                                deviation * std::sqrt(1 - 1 / startCount_)) /
                     std::sqrt(startCount_ - 1);
    }

    /// Two values of one point. While the loss falls, noise that follows it is forgotten quickly,
    /// and with each of the `turns` after that more slowly.
    void addRepetition(double first, double second, double turns)
    {
        const double sample = std::abs(first - second) / std::numbers::sqrt2;
        const double weight = std::max(0.5 / std::max(turns, 1.0), 0.02);
        if (!std::isfinite(sample))
            return;
        if (turns == 0 && sample > 0 && sample < noise_ / 10)
            noise_ = std::sqrt(noise_) * std::sqrt(sample);
        else
            noise_ = std::hypot(noise_ * std::sqrt(1 - weight), sample * std::sqrt(weight));
    }

    /// The latest value at the present point, to be averaged over at most `memory` values.
    void addPresent(double value, double memory)
    {
        presentCount_ = std::min(presentCount_ + 1, memory);
        presentLevel_ =
            presentCount_ == 1 ? value : presentLevel_ + (value - presentLevel_) / presentCount_;
    }

    /// By 2.5 standard errors, which chance passes less than once in a hundred.
    bool hasImproved() const
    {
        return presentLevel_ <
               startLevel_ - 2.5 * noise_ * std::sqrt(1 / startCount_ + 1 / presentCount_);
    }

private:
    double noise_ = 0;
    double startLevel_ = 0;
    double startCount_ = 0;
    double presentLevel_ = infinity;
    double presentCount_ = 0;
};

} // namespace perturblab
