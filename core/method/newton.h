#pragma once

#include "core/base/spectrum.h"
#include "core/method/estimator.h"
#include "core/method/probe_placement.h"

namespace perturblab {

Parameter warmUpParameter();

/// Second-order SPSA, after Spall (2000). With a second Bernoulli direction r̃,
///
///     δ = [y(x + cr + cr̃) − y⁺] − [y(x − cr + cr̃) − y⁻],    Ĥ = δ/(4c²) · (r r̃ᵀ + r̃ rᵀ).
///
/// The estimate is H̄⁻¹ĝ, where H̄ is the running mean of Ĥ with its eigenvalues made positive.
/// During the warm-up it is ĝ over the problem's curvature, so that `a` never has a unit.
class NewtonEstimator final : public Estimator {
public:
    NewtonEstimator(const MethodConfig& config, const Cohort& cohort);

    void propose(const Block& x, const Packs& c, Round& round) override;
    bool absorb(const Round& round, StepTrace* trace) override;
    ScaledBlock estimate() const override { return estimate_.scaled(); }
    void setCurvatures(const Packs& curvatures) override { curvatures_ = curvatures; }

    void meanHessian(std::size_t replication, Matrix& hessian) const;

private:
    void precondition(std::size_t replication);

    Directions first_;
    Directions second_;
    ProbePlacement placement_;
    double warmUp_;
    Packs curvatures_;
    double count_ = 0;
    PlainBlock estimate_;
    Block hessians_;
    Packs squaredSizes_; ///< The running mean of (rᵀHr̃)², which estimates that of ‖H‖².
    Matrix hessian_;
    Spectrum spectrum_;
    Vector slope_;
    Vector step_;
};

} // namespace perturblab
