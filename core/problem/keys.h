#pragma once

#include "core/base/key.h"

namespace perturblab {

/// The largest size of a coordinate or a table's entry. Its square, summed, must not overflow.
inline constexpr double largestCoordinate = 1e100;

/// A key of [problem]. A Vector is empty, one number for all coordinates, or one number for each.
using ProblemKey = Key<Problem>;

/// The keys, in the order of saving. To add one, add a member to Problem and an entry to this list.
const std::vector<ProblemKey>& problemKeys();
/// The key must exist.
const ProblemKey& problemKey(std::string_view name);

/// Why the key has no meaning for this problem, or "".
std::string whyInapplicable(const ProblemKey& key, const Problem& problem);

/// The parameters of this problem's loss and noise, such as `condition`.
std::vector<Parameter> ownParameters(const Problem& problem);

/// Changes the dimension, repeating or cutting the lists that have one entry for each coordinate.
void resize(Problem& problem, std::int64_t dimension);

} // namespace perturblab
