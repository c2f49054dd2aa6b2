#pragma once

#include "core/loss/loss.h"

namespace perturblab {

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
