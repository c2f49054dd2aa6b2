#pragma once

// Scores a method's recommendations with the noise-free loss and x*.

#include "core/base/parallel.h"
#include "core/engine/batch.h"

namespace perturblab {

enum class Metric : std::uint8_t { Nmse, Loss };

/// Writes the metric minus `origin` for each replication of the batch.
void score(const Batch& batch, const Landscape& landscape, Metric metric, double origin,
           std::span<double> values);

/// Cohorts small enough for the first-level cache and for a prompt stop, and numerous enough to
/// share evenly among the threads. A run with nothing random in it needs only one replication.
std::vector<Cohort> cohortsFor(const PlannedMethod& method, std::int64_t seed,
                               std::size_t replications, std::size_t threads);

/// The final NMSE of each replication, or its loss where there is no x*. No curves are recorded.
/// With `byLoss` it is L − L(x*).
Vector finalErrors(const PlannedMethod& method, std::int64_t seed, std::size_t replications,
                   ThreadPool& pool, bool byLoss = false);

} // namespace perturblab
