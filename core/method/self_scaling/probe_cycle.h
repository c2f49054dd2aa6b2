#pragma once

#include "core/method/self_scaling/noise_estimate.h"
#include "core/method/self_scaling/probe_bounds.h"
#include "core/method/stepper.h"
#include "core/problem/domain.h"

namespace perturblab {

/// How wide self-scaling's probes are in its first cycle, which runs along the axes.
class FirstProbes {
public:
    FirstProbes(const Domain& domain, const Vector& start);

    const Vector& widths() const { return widths_; }
    /// For each coordinate, the width that its probes may never exceed.
    const Vector& limits() const { return limits_; }

    /// The new width for coordinate i, given that a pair of this width changed the loss by `signal`
    /// times the noise. If the new width is greater, the pair must be measured again.
    double revisedWidth(std::size_t i, double width, double signal) const;

private:
    Vector widths_;
    Vector limits_;
    Vector spans_;
    double cautiousDistance_; ///< Domain::firstReach of the start.
};

/// Where a self-scaling run stands, and what it has learnt of the loss around that point.
struct SelfScalingState {
    SelfScalingState(const Domain& domain, const Vector& start)
        : x(start), firstProbes(domain, start), basis(firstProbes.widths(), firstProbes.limits()),
          bounds(domain)
    {
    }

    /// The noise's standard deviation, but never less than the rounding error of the loss.
    double noise() const
    {
        return std::max({noiseEstimate.noise(), 1e-15 * std::abs(centreLoss), 1e-300});
    }

    Vector x;
    double centreLoss = 0; ///< The loss measured at x.
    FirstProbes firstProbes;
    ProbeBasis basis;
    ProbeBounds bounds;
    NoiseEstimate noiseEstimate;
};

/// Measures one cycle of self-scaling: a pair of points centre ± r for each probe r of the basis.
/// It may widen or narrow a probe, and it moves x away from where the loss is undefined.
/// It holds no pointer to the state, because a run is saved by copying it.
class ProbeCycle {
public:
    explicit ProbeCycle(const Vector& start);

    /// In a first cycle, the probes lie along the axes and are widened until they exceed the noise.
    void begin(SelfScalingState& state, bool isFirst);

    /// The point to measure next.
    Vector nextPoint(const ProbeBasis& basis) const;
    /// Why that point is measured, in a sentence for the user.
    const char* purpose() const;
    /// The index of the probe, if the next point completes the first attempt at its pair.
    std::optional<std::size_t> completedProbe() const;

    /// Takes the loss at nextPoint(). Returns false when the cycle is complete.
    bool absorb(double value, SelfScalingState& state);

    /// The centre of the probes. It is x, unless a bound is near.
    const Vector& probeCentre() const { return probeCentre_; }

    // The results of a complete cycle:

    /// The slopes, the bendings and their noise, each divided by `level`.
    CycleReadings readings(double level, double noise) const;
    /// The median of the bendings' sizes, and the largest.
    std::pair<double, double> medianAndLargestBending() const;
    const MeasuredPoint& lowest() const { return lowest_; }
    /// The point centre + r of the last pair.
    MeasuredPoint lastPlus(const ProbeBasis& basis) const;

private:
    enum class Awaiting : std::uint8_t { Centre, Plus, Minus };

    void placeCentre(SelfScalingState& state);
    void takeCentre(double value, SelfScalingState& state);
    void beginPair(const SelfScalingState& state);
    void takePair(double minus, SelfScalingState& state);
    void retryUndefinedPair(double minus, SelfScalingState& state);
    bool widenIfTooNarrow(double minus, SelfScalingState& state) const;
    /// `side` is 1 or −1.
    Vector pointOfPair(double side, const ProbeBasis& basis) const;

    bool isFirst_ = true;
    Awaiting awaiting_ = Awaiting::Plus;
    Vector probeCentre_;
    double probeCentreLoss_ = 0;

    std::size_t probe_ = 0; ///< The index of the probe being measured.
    int retries_ = 0;       ///< How often its pair has met an undefined loss.
    double fit_ = 1;        ///< The share of it that fits within the bounds.
    double plusLoss_ = 0;

    Vector slopes_;
    Vector bendings_;
    /// Σ 1/fit² over the pairs. Shortening a probe multiplies its slope's variance by 1/fit².
    double varianceFactors_ = 0;
    MeasuredPoint lowest_;
};

} // namespace perturblab
