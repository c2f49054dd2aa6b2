#pragma once

#include "core/base/numbers.h"

namespace perturblab {

/// What a cycle of probes x ± rₖ measured, divided by the level: the bending that each
/// probe was meant to show.
struct CycleReadings {
    Vector slopes;   ///< (y⁺ − y⁻)/2
    Vector bendings; ///< y⁺ + y⁻ − 2y
    double noise = 0;
};

/// Newton's step on the fitted quadratic model.
struct NewtonStep {
    Vector step;
    double predictedFall = 0; ///< In units of the level.
    double length = 0;        ///< In probe widths.
    bool reversed = false;    ///< The step goes uphill according to the last cycle's slopes.
};

/// The multiples of the rows that add up to v.
Vector coordinatesIn(const Matrix& rows, VectorView v);

/// p probes along each of which the loss bends by the same level, and independently of the others.
/// With the probes as its columns, BBᵀ/level is then an estimate of the inverse Hessian.
class ProbeBasis {
public:
    /// The probes begin along the axes. They never grow beyond `limits` in any coordinate.
    ProbeBasis(VectorView widths, Vector limits);

    VectorView probe(std::size_t k) const { return probes_.row(k); }
    /// Probe k as a unit vector in the basis as it was before rotate().
    VectorView direction(std::size_t k) const { return rotation_.row(k); }

    /// Mixes the probes by a random rotation, made from p² standard normals. With h coordinates
    /// `held`, only the first h probes move those coordinates.
    void rotate(VectorView normals, const std::vector<std::size_t>& held);
    void stretch(std::size_t k, double factor);

    /// Fits a Hessian to the readings. Each bending is shrunk toward the level, but keeps at least
    /// the share `trust` of its departure. With `useLastStep`, the change of slope over the last
    /// step adds a BFGS update.
    NewtonStep learn(const CycleReadings& readings, double trust, bool useLastStep);

    /// The fitted model's conjugate axes, one to a row, each scaled to bend it by the level.
    Matrix modelAxes() const;

    /// Ends the cycle, in which this share of Newton's step was taken. The new probes bend the
    /// fitted loss by `growth` times the old level.
    void rescale(double share, double growth);
    /// The multiples of the probes that add up to v.
    Vector inProbes(VectorView v) const { return coordinatesIn(probes_, v); }
    /// Records the centre's actual move, which bounds can make differ from the Newton step.
    void noteMove(VectorView move) { step_ = inProbes(move); }

private:
    void keepWithinLimits();

    Matrix probes_; ///< One probe to a row.
    Matrix rotation_;
    Matrix factor_; ///< The Cholesky factor of the Hessian, in the probes' coordinates.
    Vector limits_;
    Vector step_;   ///< The last step, in the probes' coordinates.
    Vector slopes_; ///< The slopes where that step began, in units of the level.
};

} // namespace perturblab
