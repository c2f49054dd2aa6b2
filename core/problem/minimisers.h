#pragma once

#include "core/problem/landscape.h"

namespace perturblab {

/// The global minimisers within the bounds, as far as local searches from the start, from `hints`
/// and from fixed scattered points can tell, with a global search where the bounds are finite.
/// Empty if the loss falls without end, or if its lowest points form a plateau or a valley, so that
/// a distance to one of them would mean nothing.
std::vector<Vector> estimateMinimisers(const Landscape& landscape, const std::vector<Vector>& hints,
                                       const std::stop_token& stop);

} // namespace perturblab
