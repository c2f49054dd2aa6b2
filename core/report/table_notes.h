#pragma once

#include "core/engine/snapshot.h"
#include "core/experiment/presets.h"

namespace perturblab {

/// If a published mean lies outside our interval, a sentence on whether its own sampling error
/// explains that. Otherwise "".
std::string noteOnPublished(const Summary& ours, const Published& published);

/// The notes beneath a table: the budget, replications, seed and gains, and each noteOnPublished().
std::vector<std::string> tableNotes(const Snapshot& finished);

} // namespace perturblab
