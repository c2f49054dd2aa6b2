#pragma once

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

} // namespace perturblab
