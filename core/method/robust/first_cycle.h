// Where robust RDKW takes its first cycle, knowing only the start and the bounds.
#pragma once

#include "core/method/robust/interior.h"

namespace perturblab {

/// The width of probe for a coordinate whose own size says nothing.
inline double widthWithoutHint(const Domain& domain, std::size_t i)
{
    const double box = domain.upper[i] - domain.lower[i];
    return box < infinity ? 0.2 * box : 0.5;
}

/// The start, moved off any bound that it lies on.
inline Vector firstCentre(const Domain& domain, Vector x)
{
    for (std::size_t i = 0; i < x.size(); ++i) {
        const double width =
            std::min(widthWithoutHint(domain, i), x[i] == 0 ? infinity : std::abs(x[i]));
        x[i] += width / 4 * ((x[i] == domain.lower[i] ? 1 : 0) - (x[i] == domain.upper[i] ? 1 : 0));
    }
    return x;
}

/// A coordinate's own size is the best hint of its unit. Near a bound, all of it is safe to take.
inline Vector firstWidths(const Domain& domain, VectorView x)
{
    Vector widths(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
        const double room = roomAt(domain, i, x[i]);
        const double own = (room < infinity ? 1 : 0.3) * std::abs(x[i]);
        const double box = domain.upper[i] - domain.lower[i];
        widths[i] = std::min({x[i] == 0 ? widthWithoutHint(domain, i) : own, 0.2 * box, room});
    }
    return widths;
}

} // namespace perturblab
