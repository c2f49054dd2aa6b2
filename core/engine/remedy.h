#pragma once

// Trying a remedy on a few runs, before a diagnosis offers it.

#include "core/engine/diagnosis.h"
#include "core/engine/plan.h"

namespace perturblab {

/// Applies Remedy::UseRdkw or Remedy::UseBernoulli.
void changeDirections(Method& method, Remedy remedy);

/// A scatter of only zeros is none.
bool hasScatter(const Problem& problem);
/// The problem's scatter or, if it has none, about half a typical coordinate of the start.
Vector scatterOrSuggested(const Problem& problem);

/// The first candidate that at least halves the method's error in a trial, or Remedy::None. A
/// trial that would take long, or would call a user's function, counts as no help. `diagnosis`
/// has the budget and the scale to try.
Remedy firstRemedyThatHelps(const Plan& plan, std::size_t method, const Diagnosis& diagnosis,
                            const std::vector<Remedy>& candidates, const std::stop_token& stop);

} // namespace perturblab
