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

} // namespace perturblab
