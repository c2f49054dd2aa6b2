#pragma once

#include "core/base/pack.h"

namespace perturblab {

// The 22 functions behind the problems of Moré and Wild (2009). Most of them, and their data, are
// from Moré, Garbow and Hillstrom (1981). Each is a sum of m squares, L = Σ Fᵢ².

struct LeastSquares {
    const char* name;
    Pack (*value)(PackView x, int m);
    Vector (*start)(std::size_t p);
};

/// In Moré and Wild's order.
const std::vector<LeastSquares>& leastSquaresFunctions();

} // namespace perturblab
