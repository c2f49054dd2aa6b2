#pragma once

#include "core/base/spectrum.h"
#include "core/method/algorithm.h"

namespace perturblab {

Parameter warmUpParameter();

/// Second-order SPSA, after Spall (2000). With a second Bernoulli direction r̃,
///
///     δ = [y(x + cr + cr̃) − y⁺] − [y(x − cr + cr̃) − y⁻],    Ĥ = δ/(4c²) · (r r̃ᵀ + r̃ rᵀ).
///
/// The estimate is H̄⁻¹ĝ, where H̄ is the running mean of Ĥ with its eigenvalues made positive.
/// During the warm-up it is ĝ over the problem's curvature, so that `a` has no unit in either
/// phase.
class NewtonEstimator {
public:
    NewtonEstimator(const Recipe& recipe, const Cohort& cohort);

    void operator()(const Block& x, double c, Meter& meter, Block& estimate);

    void meanHessian(std::size_t replication, Matrix& hessian) const;

private:
    void probeShifted(Meter& meter, double side, Packs& values);
    void precondition(std::size_t replication, Block& estimate);

    Directions first_;
    Directions second_;
    double warmUp_;
    double curvature_;
    double count_ = 0;
    Block offset_;
    Block hessians_;
    Packs squaredSizes_; ///< The running mean of (rᵀHr̃)², which estimates that of ‖H‖².
    std::array<Packs, 4> y_;
    Matrix hessian_;
    Spectrum spectrum_;
    Vector slope_;
    Vector step_;
};

} // namespace perturblab
