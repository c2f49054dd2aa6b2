#pragma once

#include "core/method/robust/probe_frame.h"

#include <algorithm>

namespace perturblab {

/// The value of integer i that lies one step to this side of x, or the last within the bounds.
inline double neighbourOf(const Domain& domain, std::size_t i, double x, double side)
{
    const double next = domain.rounded(i, x) + side * domain.step[i];
    return next >= domain.lower[i] && next <= domain.upper[i] ? next : x;
}

/// A frame that reaches less than a step along an integer would see nothing of it. Such an integer
/// i gets pair i to itself, which is measured at the whole numbers on both sides. The other probes
/// leave it alone, and so can go on narrowing.
class IntegerProbes {
public:
    /// Finds those integers, and turns the frame to suit them.
    void choose(const Domain& domain, ProbeFrame& frame)
    {
        coordinates_.clear();
        for (std::size_t i = 0; i < domain.step.size(); ++i) {
            if (frame.reachAlong(i) < domain.step[i]) {
                frame.isolate(i);
                coordinates_.push_back(i);
            }
        }
    }

    const std::vector<std::size_t>& coordinates() const { return coordinates_; }

    /// Replaces each such pair's values by those that the parabola through it and the centre has
    /// at the frame's own probes around x. `values` has the pairs, and then the centre's repeats.
    void convert(std::span<double> values, const Domain& domain, const ProbeFrame& frame,
                 VectorView x) const
    {
        for (const std::size_t i : coordinates_) {
            const double centre = std::ranges::min(values.subspan(2 * x.size()));
            const double plus = values[2 * i] - centre;
            const double minus = values[2 * i + 1] - centre;
            if (!std::isfinite(plus + minus))
                continue;
            // Both are in steps.
            const double offset = (x[i] - domain.rounded(i, x[i])) / domain.step[i];
            const double width = frame.probe(i)[i] / domain.step[i];
            const double slope = ((plus - minus) / 2 + (plus + minus) * offset) * width;
            const double bending = (plus + minus) * width * width;
            values[2 * i] = centre + slope + bending / 2;
            values[2 * i + 1] = centre - slope + bending / 2;
        }
    }

private:
    std::vector<std::size_t> coordinates_;
};

} // namespace perturblab
