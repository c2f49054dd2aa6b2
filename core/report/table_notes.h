#pragma once

#include "core/engine/snapshot.h"
#include "core/engine/variation.h"
#include "core/experiment/presets.h"

namespace perturblab {

/// If a published mean lies outside our interval, a sentence on whether its own sampling error
/// explains that. Otherwise "".
std::string noteOnPublished(const Summary& ours, const Published& published);

/// The source of the published values and each noteOnPublished(). Empty if there are none.
std::vector<std::string> notesOnPublished(const Snapshot& finished);

/// The notes beneath a table: the budget, replications, seed and gains, and notesOnPublished().
std::vector<std::string> tableNotes(const Snapshot& finished);

/// Two short sentences, on the noise and on the scatter of the starts. They leave out what is
/// varied.
std::string conditionsInWords(const Problem& problem, const Variations& vary = {},
                              bool sweepScatters = false);

} // namespace perturblab
