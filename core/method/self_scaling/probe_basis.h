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
    double predictedFall = 0; ///< The fall that it should bring, over the level.
    double length = 0;        ///< In probes.
    bool reversed = false;    ///< It goes uphill by the last cycle's slopes.
};

/// The multiples of the rows that add up to v.
Vector coordinatesIn(const Matrix& rows, VectorView v);

/// p probes along each of which the loss bends by the same level, and independently of the others.
/// With the probes as its columns, BBᵀ/level is then an estimate of the inverse Hessian.
class ProbeBasis {
public:
    /// It begins along the axes. No coordinate's probes grow beyond its `limits`.
    ProbeBasis(VectorView widths, Vector limits);

    VectorView probe(std::size_t k) const { return probes_.row(k); }
    /// Probe k as a unit vector in the basis as it was before turn().
    VectorView direction(std::size_t k) const { return rotation_.row(k); }

    /// Mixes the probes by the random rotation that p² standard normals give, except that only the
    /// first few, one for each, move the coordinates that are `held`.
    void rotate(VectorView normals, const std::vector<std::size_t>& held);
    void stretch(std::size_t k, double factor);

    /// Fits a Hessian to the readings. `trust` is the least share of each bending's departure from
    /// the level that is believed. With `useLastStep`, the change of slope over that step counts
    /// too.
    NewtonStep learn(const CycleReadings& readings, double trust, bool useLastStep);

    /// One to a row: probes that each bend the fitted loss by the level, independently.
    Matrix modelAxes() const;

    /// Ends the cycle, in which this share of Newton's step was taken. The new probes bend the
    /// fitted loss by `growth` times the old level.
    void rescale(double share, double growth);
    /// The multiples of the probes that add up to v.
    Vector inProbes(VectorView v) const { return coordinatesIn(probes_, v); }
    /// For when bounds have made the centre move by this, and not by a share of Newton's step.
    void noteMove(VectorView move) { step_ = inProbes(move); }

private:
    void keepWithinLimits();

    Matrix probes_; ///< One to a row, as in rotation_.
    Matrix rotation_;
    Matrix factor_; ///< Cholesky's, of the Hessian in the probes' coordinates.
    Vector limits_;
    Vector step_;   ///< The last, in the probes' coordinates,
    Vector slopes_; ///< and the slopes at its beginning, over the level.
};

} // namespace perturblab
