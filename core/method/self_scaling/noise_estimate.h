#pragma once

#include "core/base/numbers.h"

#include <algorithm>
#include <numbers>

namespace perturblab {

/// What repeated measurements show: the noise, and whether the present point is lower than the
/// start.
class NoiseEstimate {
public:
    /// 0 as long as every repetition has given the same value.
    double noise() const { return noise_; }
    double startMean() const { return startMean_; }
    double startCount() const { return startCount_; }

    /// With `updatesNoise`, the noise becomes the standard deviation of all the start's values.
    void addStart(double value, bool updatesNoise)
    {
        const double deviation = value - startMean_;
        startMean_ += deviation / ++startCount_;
        if (startCount_ > 1)
            startScatter_ = std::hypot(startScatter_ * std::sqrt(startCount_ - 2),
                                       deviation * std::sqrt(1 - 1 / startCount_)) /
                            std::sqrt(startCount_ - 1);
        if (updatesNoise)
            noise_ = startScatter_;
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
    void addCurrent(double value, double memory)
    {
        currentCount_ = std::min(currentCount_ + 1, memory);
        const double deviation = currentCount_ == 1 ? 0 : value - currentMean_;
        currentMean_ = currentCount_ == 1 ? value : currentMean_ + deviation / currentCount_;
        currentScatter_ = std::hypot(currentScatter_ * std::sqrt(1 - 1 / currentCount_),
                                     deviation / std::sqrt(currentCount_));
    }

    /// By 2.5 standard errors, which chance passes less than once in a hundred. Far probes can be
    /// noisier than these two points, so from twenty values on their own scatter counts.
    bool hasImproved() const
    {
        const auto errorOf = [this](double scatter, double count) {
            return (count < 20 ? noise_ : scatter) / std::sqrt(count);
        };
        return currentMean_ <
               startMean_ - 2.5 * std::hypot(errorOf(startScatter_, startCount_),
                                             errorOf(currentScatter_, currentCount_));
    }

private:
    double noise_ = 0;
    double startMean_ = 0;
    double startScatter_ = 0;
    double startCount_ = 0;
    double currentMean_ = infinity;
    double currentScatter_ = 0;
    double currentCount_ = 0;
};

} // namespace perturblab
