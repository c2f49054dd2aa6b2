#pragma once

#include "core/engine/snapshot.h"
#include "core/experiment/presets.h"

namespace perturblab {

/// If a published mean lies outside the interval of ours, whether its own sampling error explains
/// that, in a sentence. Otherwise "".
std::string noteOnPublished(const Summary& ours, const Published& published);

/// What the reader of a table of results must be told: the budget, the replications, the gains,
/// and any such verdict.
std::vector<std::string> tableNotes(const Snapshot& finished);

} // namespace perturblab
