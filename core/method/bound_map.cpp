#include "core/method/bound_map.h"

namespace perturblab {

BoundMap::BoundMap(const Domain& domain, VectorView widths)
    : domain_(&domain), widened_{.dimension = domain.dimension, .bounded = domain.bounded}
{
    for (std::size_t i = 0; i < domain.dimension; ++i)
        margins_.push_back(std::min(widths[i], (domain.upper[i] - domain.lower[i]) / 50));
    widened_.lower = along(domain.lower, -1, margins_);
    widened_.upper = along(domain.upper, 1, margins_);
}

void BoundMap::place(VectorView u, Vector& x) const
{
    widened_.fold(u, x);
    for (std::size_t i = 0; domain_->bounded && i < x.size(); ++i) {
        const double above = x[i] - widened_.lower[i];
        const double below = widened_.upper[i] - x[i];
        if (above < 2 * margins_[i])
            x[i] = domain_->lower[i] + above * above / (4 * margins_[i]);
        else if (below < 2 * margins_[i])
            x[i] = domain_->upper[i] - below * below / (4 * margins_[i]);
    }
}

Vector BoundMap::inverse(Vector x) const
{
    for (std::size_t i = 0; i < x.size(); ++i) {
        const double above = x[i] - domain_->lower[i];
        const double below = domain_->upper[i] - x[i];
        if (above < margins_[i])
            x[i] = widened_.lower[i] + 2 * std::sqrt(margins_[i] * above);
        else if (below < margins_[i])
            x[i] = widened_.upper[i] - 2 * std::sqrt(margins_[i] * below);
    }
    return x;
}

double BoundMap::room(std::size_t i, double u) const
{
    const double x = widened_.folded(i, u);
    return std::min(x - domain_->lower[i], domain_->upper[i] - x) - margins_[i];
}

} // namespace perturblab
