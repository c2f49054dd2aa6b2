#pragma once

#include "core/problem/landscape.h"

namespace perturblab {

// `scale`: methods see each variable in its natural unit, u = x/scale.

/// The same problem in u. With an empty scale it is left as it is.
Domain inUnitsOf(const Vector& scale, Domain domain);
Landscape inUnitsOf(const Vector& scale, Landscape landscape);

/// Powers of ten to offer as `scale`, if there is none and the widths of the bounds, or else the
/// start's coordinates, differ a hundredfold. Otherwise empty.
Vector suggestedScale(const Problem& problem);

} // namespace perturblab
