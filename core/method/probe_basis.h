#pragma once

#include "core/base/numbers.h"

namespace perturblab {

/// What a cycle of probes x ± rₖ measured, over the level by which each was meant to bend the loss.
struct CycleReadings {
    Vector slopes;   ///< (y⁺ − y⁻)/2
    Vector bendings; ///< y⁺ + y⁻ − 2y
    double noise = 0;
};

/// Newton's step on what has been learnt.
struct NewtonStep {
    Vector step;
    double promise = 0;  ///< The fall that it should bring, over the level.
    bool turned = false; ///< It goes uphill by the last cycle's slopes.
};

/// p probes along each of which the loss bends by the same level, and independently of the others.
/// With the probes as its columns, BBᵀ/level is then an estimate of the inverse Hessian.
class ProbeBasis {
public:
    /// It begins along the axes. No coordinate's probes grow beyond its `limits`.
    ProbeBasis(VectorView widths, Vector limits);

    VectorView probe(std::size_t k) const { return probes_.row(k); }
    /// The root mean square of coordinate i over the probes.
    double widthOf(std::size_t i) const;
    /// Probe k as a unit vector in the basis as it was before turn().
    VectorView direction(std::size_t k) const { return turn_.row(k); }

    /// Mixes the probes by the random rotation that p² standard normals give.
    void turn(VectorView normals);
    void stretch(std::size_t k, double factor);

    /// Fits a Hessian to the readings. `trust` is the least share of each bending's departure from
    /// the level that is believed. With `useLastStep`, the change of slope over that step counts
    /// too.
    NewtonStep learn(const CycleReadings& readings, double trust, bool useLastStep);

    /// Ends the cycle, in which this share of Newton's step was taken. The new probes bend the
    /// fitted loss by `growth` times the old level.
    void rescale(double share, double growth);

private:
    void keepWithinLimits();

    Matrix probes_; ///< One to a row, as in turn_.
    Matrix turn_;
    Matrix factor_; ///< Cholesky's, of the Hessian in the probes' coordinates.
    Vector limits_;
    Vector step_;   ///< The last, in the probes' coordinates,
    Vector slopes_; ///< and the slopes at its beginning, over the level.
};

} // namespace perturblab
