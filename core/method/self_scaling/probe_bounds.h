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

    /// The nearest point to x around which the probes from `first` on fit at half their length or
    /// more. The probes that move held coordinates have one centre, and the rest have another.
    Vector centreFor(Vector x, const ProbeBasis& basis, std::size_t first);
    /// The share of the probes centre ± r that fits.
    double shareThatFits(VectorView centre, VectorView r) const;

    /// Converts the readings, and the basis's last step, to what they would be from the cycle's
    /// last centre. Call it before ProbeBasis::learn().
    void referToCentre(CycleReadings& readings, ProbeBasis& basis, const Vector& centre);
    /// Turns Newton's step from the centre into the best step from x that the bounds allow.
    void confineStep(NewtonStep& newton, const ProbeBasis& basis, VectorView centre, VectorView x);

    /// Holds each coordinate whose bound stopped the last step, if x is within a probe of it.
    const std::vector<std::size_t>& chooseHeld(VectorView x, const ProbeBasis& basis);
    std::size_t heldCount() const { return held_.size(); }

private:
    bool bounded_;
    Vector lower_; ///< A fixed coordinate is left free here, and so only seems flat.
    Vector upper_;
    /// Lagrange multipliers, in units of the level. Positive at a lower bound.
    Vector multipliers_;
    std::vector<std::size_t> held_;
    Vector heldCentre_; ///< The centre of the probes that move held coordinates.
    Vector lastCentre_;
};

} // namespace perturblab
