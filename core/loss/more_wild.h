#pragma once

#include "core/loss/loss.h"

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

/// One of the 53 problems in "Benchmarking Derivative-Free Optimization Algorithms",
/// by Moré and Wild (2009).
struct MoreWildProblem {
    std::size_t function; ///< The position in leastSquaresFunctions(), from 1.
    std::size_t dimension;
    int residuals;
    double startFactor; ///< The function's standard start is multiplied by this.

    /// The least published loss, as optimagic tabulates it. For function 7 it is a local minimum's.
    double least;
};

const std::vector<MoreWildProblem>& moreWildProblems();

/// The catalogue's item for these problems. Its one parameter is the problem's index, from 1.
LossKind moreWild();

} // namespace perturblab
