#pragma once

#include "core/problem/domain.h"

namespace perturblab {

/// How wide self-scaling's probes are in its first cycle, which runs along the axes.
class FirstProbes {
public:
    FirstProbes(const Domain& domain, const Vector& start);

    const Vector& widths() const { return widths_; }
    /// Beyond which no coordinate's probes should ever grow.
    const Vector& limits() const { return limits_; }

    /// The width for coordinate i, after a pair this wide has changed the loss by `signal` times
    /// the noise. If it is wider, the pair is to be measured again.
    double revisedWidth(std::size_t i, double width, double signal) const;

private:
    Vector widths_;
    Vector limits_;
    Vector spans_;
    double cautiousDistance_; ///< Domain::firstReach of the start.
};

} // namespace perturblab
