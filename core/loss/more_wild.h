#pragma once

#include "core/loss/loss.h"

namespace perturblab {

/// One of the 53 problems of Moré and Wild, "Benchmarking Derivative-Free Optimization Algorithms",
/// 2009.
struct MoreWildProblem {
    std::size_t function; ///< Among leastSquaresFunctions(), from 1.
    std::size_t dimension;
    int residuals;
    double startFactor;

    /// The least published loss, as optimagic tabulates it. For function 7 it is a local minimum's.
    double least;
};

const std::vector<MoreWildProblem>& moreWildProblems();

/// Its one parameter is the problem's index, from 1.
LossKind moreWild();

} // namespace perturblab
