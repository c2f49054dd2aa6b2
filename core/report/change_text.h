#pragma once

#include "core/engine/statistics.h"

#include <string>

namespace perturblab {

/// How the second of a pair compares with the first, such as "3.2 times lower (2.6 to 3.9)". The
/// change must be beyond chance, in one direction or the other.
std::string changeText(const PairedChange& change);

} // namespace perturblab
