#pragma once

#include "core/method/method_config.h"

namespace perturblab {

/// Coordinates in which the convergence conditions are a box and the gains interact little, in the
/// order of gainKeys(): the logarithms of aₙ at mid-run and of offset/N; 10α; the logarithm of c;
/// and γ as thirds of α − ½.
class GainSpace {
public:
    using Free = std::array<bool, 5>; ///< Which gains may change.

    GainSpace(const MethodConfig& config, const Free& free, double mostC);

    const Vector& origin() const { return origin_; }
    const Vector& lower() const { return lower_; }
    const Vector& upper() const { return upper_; }

    /// Within the box, with aₙ and c multiplied by these powers of ten.
    Vector shifted(Vector point, double step, double probe) const;

    Schedule scheduleAt(VectorView point) const;

    /// The keys of the free gains that lie at a limit, other than one set by the convergence
    /// conditions.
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
