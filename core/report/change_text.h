#pragma once

#include "core/analysis/final_errors.h"

#include <string>

namespace perturblab {

/// How the second of a pair compares with the first, such as "3.2 times lower (2.6 to 3.9)". The
/// change must be beyond chance, in one direction or the other.
std::string changeText(const PairedChange& change);

/// Whether one method is better than another, judged run by run, and what that verdict leaves out.
std::string comparisonText(const Plan& plan, const Comparison& comparison);

} // namespace perturblab
