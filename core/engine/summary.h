#pragma once

#include "core/engine/optimum_notes.h"

namespace perturblab {

/// One method's result at the end of a finished run.
struct Summary {
    std::size_t replications = 0;
    std::size_t diverged = 0;
    std::int64_t iterations = 0;
    std::int64_t measurements = 0;
    Spread nmse;
    Interval nmseInterval;
    Spread loss;
    Interval lossInterval;
    bool wentWrong = false;            ///< Runs diverged, or ended far from x*.
    std::vector<std::string> warnings; ///< The plan's, and an account of runs that went wrong.
};

std::vector<Summary> summarise(const Snapshot& finished);

/// Every warning of a finished run, each with its method's name.
std::vector<std::string> allWarnings(const Snapshot& finished);

} // namespace perturblab
