#pragma once

// Holding what a method recommends against the truth.

#include "core/base/parallel.h"
#include "core/engine/batch.h"

namespace perturblab {

enum class Metric : std::uint8_t { Nmse, Loss };

/// One value for each replication of the batch, less `origin`.
void score(const Batch& batch, const Landscape& landscape, Metric metric, double origin,
           std::span<double> values);

/// Cohorts small enough for the first-level cache and for a prompt stop, and numerous enough to
/// share evenly among the threads. A run with nothing random in it needs only one replication.
std::vector<Cohort> cohortsFor(const PlannedMethod& method, std::int64_t seed,
                               std::size_t replications, std::size_t threads);

/// The final NMSE of each replication, or its loss where there is no x*, with no curves taken.
Vector finalErrors(const PlannedMethod& method, std::int64_t seed, std::size_t replications,
                   ThreadPool& pool);

} // namespace perturblab
