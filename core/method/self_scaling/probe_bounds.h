#pragma once

#include "core/method/self_scaling/probe_basis.h"
#include "core/problem/domain.h"

namespace perturblab {

/// Keeps self-scaling's probes and steps within the bounds. Near one, probes are taken around a
/// centre further in, and the model that they give leads back out as far as the bound allows. A
/// coordinate that the loss presses against a bound is *held*: most probes leave it alone, and so
/// can be taken on the bound itself.
class ProbeBounds {
public:
    explicit ProbeBounds(const Domain& domain);

    /// The nearest point to x around which none of the probes from `first` on, among those that
    /// move held coordinates or those that do not, need be shortened by more than half.
    Vector centreFor(Vector x, const ProbeBasis& basis, std::size_t first);
    /// The share of the probes centre ± r that fits.
    double shareThatFits(VectorView centre, VectorView r) const;

    /// Before the basis learns: refers the readings, and its last step, to the cycle's last centre.
    void referToCentre(CycleReadings& readings, ProbeBasis& basis, const Vector& centre);
    /// Turns Newton's step from the centre into the best step from x that the bounds allow.
    void confineStep(NewtonStep& newton, const ProbeBasis& basis, VectorView centre, VectorView x);

    /// Holds those that the last step was stopped by, if x is within a probe of their bounds.
    const std::vector<std::size_t>& chooseHeld(VectorView x, const ProbeBasis& basis);
    std::size_t heldCount() const { return held_.size(); }

private:
    bool bounded_;
    Vector lower_; ///< A fixed coordinate is left free here, and so only seems flat.
    Vector upper_;
    Vector multipliers_; ///< Lagrange's multipliers over the level: positive at a lower bound.
    std::vector<std::size_t> held_;
    Vector heldCentre_; ///< Of the probes that move them.
    Vector lastCentre_;
};

} // namespace perturblab
