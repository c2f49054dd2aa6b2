#pragma once

#include "core/base/numbers.h"

#include <algorithm>
#include <numbers>

namespace perturblab {

/// Estimates the noise from repeated measurements, and tests whether the current point
/// is lower than the start.
class NoiseEstimate {
public:
    /// The standard deviation. It is 0 as long as every repetition has given the same value.
    double noise() const { return noise_; }
    double startMean() const { return startMean_; }
    double startCount() const { return startCount_; }

    /// Adds a value of the start. With `updatesNoise`, the noise becomes the standard
    /// deviation of all such values.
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

    /// Adds two values of one point. The noise may shrink with the loss, so old samples fade fast.
    void addWhileDescending(double first, double second)
    {
        const double sample = sampleOf(first, second);
        if (sample > 0 && sample < noise_ / 10)
            noise_ = std::sqrt(noise_) * std::sqrt(sample);
        else
            blend(sample, 0.5);
    }

    /// Adds two values of one point. The smaller the steps have become, the longer the memory.
    void addWhileAveraging(double first, double second, double stepDivisor)
    {
        blend(sampleOf(first, second), std::max(0.5 / stepDivisor, 0.02));
    }

    /// Adds a value of the current point to a running mean of at most `memory` values.
    void addCurrent(double value, double memory)
    {
        currentCount_ = std::min(currentCount_ + 1, memory);
        const double deviation = currentCount_ == 1 ? 0 : value - currentMean_;
        currentMean_ = currentCount_ == 1 ? value : currentMean_ + deviation / currentCount_;
        currentScatter_ = std::hypot(currentScatter_ * std::sqrt(1 - 1 / currentCount_),
                                     deviation / std::sqrt(currentCount_));
    }

    /// Whether the current mean is 2.5 standard errors below the start's, which happens by chance
    /// less than once in a hundred. noise() may come from distant, noisier probes, so a mean of
    /// twenty values or more uses their own scatter.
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
    static double sampleOf(double first, double second)
    {
        return std::abs(first - second) / std::numbers::sqrt2;
    }

    void blend(double sample, double weight)
    {
        if (std::isfinite(sample))
            noise_ = std::hypot(noise_ * std::sqrt(1 - weight), sample * std::sqrt(weight));
    }

    double noise_ = 0;
    double startMean_ = 0;
    double startScatter_ = 0;
    double startCount_ = 0;
    double currentMean_ = infinity;
    double currentScatter_ = 0;
    double currentCount_ = 0;
};

} // namespace perturblab
