#include "core/method/self_scaling/first_probes.h"

#include <algorithm>

namespace perturblab {

FirstProbes::FirstProbes(const Domain& domain, const Vector& start)
    : cautiousDistance_(domain.firstReach(start))
{
    // A width is a tenth of its coordinate, so that units do not matter. A coordinate of 0 takes
    // its scale from its bounds, or else from the other coordinates.
    for (std::size_t i = 0; i < start.size(); ++i) {
        const double span = domain.upper[i] - domain.lower[i];
        const double usual = std::abs(start[i]) > 1e-100
                                 ? std::abs(start[i]) / 10
                                 : (span < infinity ? span / 20 : cautiousDistance_ / 10);
        widths_.push_back(span > 0 ? std::min(usual, span / 4) : 1);
        spans_.push_back(span > 0 ? span : infinity);
        limits_.push_back(std::min(1e6 * widths_[i], spans_[i] * std::sqrt(start.size()) / 2));
    }
}

double FirstProbes::revisedWidth(std::size_t i, double width, double signal) const
{
    // A small coordinate may only happen to lie near 0. Its probe would then stay narrow for good,
    // so it has to stand well clear of a noise that is known from just four values.
    const bool exceedsNoise = signal >= (width < cautiousDistance_ / 3 ? 30 : 6);
    if (exceedsNoise || width > 0.45 * spans_[i])
        return width;
    if (width < std::max(1000 * widths_[i], std::min(10 * cautiousDistance_, 1e5 * widths_[i])))
        return std::min(4 * width, spans_[i] / 2);
    // The loss is flat along this axis here, which says nothing of its scale.
    return 4 * widths_[i];
}

} // namespace perturblab
