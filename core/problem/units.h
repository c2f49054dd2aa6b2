#pragma once

#include "core/problem/landscape.h"

namespace perturblab {

// With a `scale`, methods see each variable in its natural unit, u = x/scale.

/// These express the problem in u. An empty scale leaves it unchanged.
Domain inUnitsOf(const Vector& scale, Domain domain);
Landscape inUnitsOf(const Vector& scale, Landscape landscape);

/// Powers of ten to offer as `scale`, judged by the widths of the bounds, or else by the start.
/// Empty if there is a scale already, or if the sizes differ by less than a factor of 100.
Vector suggestedScale(const Problem& problem);

} // namespace perturblab
