#pragma once

#include "perturblab/experiment.h"

namespace perturblab {

/// The first file format that reads the problem's formula with the same meaning. Format 1 knows
/// fewer spellings and functions, and takes x[0] for the product x·0.
int formatOfFormula(const Problem& problem);

} // namespace perturblab
