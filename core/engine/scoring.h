#pragma once

// Scores a method's recommendations with the noise-free loss and x*.

#include "core/base/parallel.h"
#include "core/engine/batch.h"

namespace perturblab {

/// Writes the error of each replication of the batch.
void scoreRuns(const Batch& batch, const Landscape& landscape, Score score,
               std::span<double> values);

/// Cohorts small enough for the first-level cache and for a prompt stop, and numerous enough to
/// share evenly among the threads. A run with nothing random in it needs only one replication.
std::vector<Cohort> cohortsFor(const PlannedMethod& method, std::int64_t seed,
                               std::size_t replications, std::size_t threads);

/// Each replication's final error, by the problem's own score unless another is given.
Vector finalErrors(const PlannedMethod& method, std::int64_t seed, std::size_t replications,
                   ThreadPool& pool, std::optional<Score> score = {});

} // namespace perturblab
