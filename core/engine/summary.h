#pragma once

#include "core/engine/optimum_notes.h"

namespace perturblab {

inline constexpr const char* maximisingNote =
    "The formula is maximised, so the loss is its negative.";

/// One Summary for each method, to be stored in Snapshot::summaries. It has no diagnosis yet.
std::vector<Summary> summarise(const Snapshot& finished);

/// Stores a diagnosis, and drops the warnings that would tell of the same trouble again.
void addDiagnosis(Summary& summary, const Diagnosis& diagnosis);

/// Every warning of a finished run, each with its method's name.
std::vector<std::string> allWarnings(const Snapshot& finished);

} // namespace perturblab
