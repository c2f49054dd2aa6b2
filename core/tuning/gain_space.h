#pragma once

#include "core/method/method_config.h"

namespace perturblab {

/// The tuner's search space, in which the convergence conditions form a box and the gains
/// interact little. Its coordinates follow gainKeys(): log₁₀ aₙ at mid-run, log₁₀(offset/N), 10α,
/// log₁₀ c, and 3γ/(α − ½).
class GainSpace {
public:
    using Free = std::array<bool, 5>; ///< Which gains may change.

    GainSpace(const MethodConfig& config, const Free& free, double mostC);

    const Vector& origin() const { return origin_; }
    const Vector& lower() const { return lower_; }
    const Vector& upper() const { return upper_; }

    /// The point with aₙ and c multiplied by these powers of ten, and then clamped to the box.
    Vector shifted(Vector point, double step, double probe) const;

    Schedule scheduleAt(VectorView point) const;

    /// The keys of the free gains at a limit of the search. Convergence conditions do not count.
    std::vector<std::string> edgesAt(VectorView point) const;

private:
    enum Axis : std::uint8_t { Step, Offset, Alpha, Probe, Gamma };

    Schedule given_;
    Free free_;
    double mostC_;
    double middleStep_;
    Vector origin_;
    Vector lower_;
    Vector upper_;
};

} // namespace perturblab
