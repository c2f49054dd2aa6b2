// A problem's "truth" is its noise-free loss. Code that needs it checks here that there is one.
#pragma once

#include "perturblab/experiment.h"

namespace perturblab {

/// Whether the noise-free loss is known. A user's program has none: it can only be measured.
inline bool hasTruth(const Problem& problem)
{
    return problem.command.empty();
}

/// The sentence that says why `tool`, such as "A sweep", cannot be used without the truth.
inline std::string needsTruthText(const std::string& tool)
{
    return tool + " needs the true loss, and a program can only be measured.";
}

/// Throws InputError with that sentence unless the problem has a truth.
inline void requireTruth(const Problem& problem, const std::string& tool)
{
    if (!hasTruth(problem))
        throw InputError("problem.command",
                         needsTruthText(tool) + " Use perturblab run, or the window.");
}

} // namespace perturblab
