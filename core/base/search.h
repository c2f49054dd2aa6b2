#pragma once

// Deterministic local minimisation within a box, by NLopt. It finds reference minimisers and tunes
// gains; the optimisers under study do not use it.

#include "core/base/numbers.h"

#include <functional>

namespace perturblab {

struct Search {
    std::function<double(VectorView)> value;
    /// With a gradient the search is L-BFGS; without, Nelder and Mead's simplex.
    std::function<Vector(VectorView)> gradient;
    Vector lower;
    Vector upper;
    int evaluations = 1000;
    double firstStep = 1; ///< The size of the first simplex.
};

struct Found {
    Vector x;
    double value = infinity;
};

/// The best point seen. NaN counts as infinity; an exception from a callback is passed on.
Found minimiseFrom(const Vector& start, const Search& search);

} // namespace perturblab
