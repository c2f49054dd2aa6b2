#pragma once

#include "core/base/pack.h"

namespace perturblab {

// The 22 functions behind the problems of Moré and Wild (2009). Most of them, and their data, are
// from Moré, Garbow and Hillstrom (1981). Each is a sum of m squares, L = Σ Fᵢ².

struct LeastSquares {
    const char* name;
    Pack (*value)(PackView x, int m);
    Vector startPattern;                             ///< Repeated to fill the standard start.
    Vector (*computeStart)(std::size_t p) = nullptr; ///< Set if no pattern gives the start.

    Vector start(std::size_t p) const;
};

/// The functions, in Moré and Wild's order.
const std::vector<LeastSquares>& leastSquaresFunctions();

} // namespace perturblab
