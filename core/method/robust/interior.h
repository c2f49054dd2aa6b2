// Moves that never reach a bound. Between bounds a variable moves on the logistic scale
// z = log(x − lower) − log(upper − x), so near a bound it moves by ratios, as a rate or a size
// should. Without bounds that is the ordinary scale.
#pragma once

#include "core/problem/domain.h"

#include <algorithm>

namespace perturblab {

/// dx/dz for coordinate i: about the distance to the nearer bound. Infinite without bounds.
inline double roomAt(const Domain& domain, std::size_t i, double x)
{
    return 1 / (1 / (x - domain.lower[i]) + 1 / (domain.upper[i] - x));
}

/// Where coordinate i arrives if z changes by shift/room. For a short shift that is x + shift.
inline double movedInside(const Domain& domain, std::size_t i, double x, double shift, double room)
{
    if (room == infinity)
        return x + shift;
    if (!(room > 0))
        return x;
    // Written as a change of x, so that a distant bound costs no digits.
    const double growth = std::expm1(std::clamp(shift / room, -30.0, 30.0));
    const double to =
        x + growth / (1 / (x - domain.lower[i]) + (1 + growth) / (domain.upper[i] - x));
    return to > domain.lower[i] && to < domain.upper[i] ? to : x;
}

// The first cycle is placed knowing only the start and the bounds.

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
