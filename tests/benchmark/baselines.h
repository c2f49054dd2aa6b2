#pragma once

// What the engine is timed against.

#include <cstdint>
#include <string>

namespace perturblab::benchmark {

/// Runs the yardstick program. False where it was not built or cannot run.
bool runYardstick(std::int64_t replications, std::int64_t budget);

/// One replication of Table II's random method, as one would first write it. Returns its NMSE.
double runPlainLoop(std::int64_t budget);

/// Evaluates a formula of x1 … xp at changing points. Returns the sum of the values.
double runMuparser(const std::string& formula, std::size_t dimension, std::int64_t evaluations);

} // namespace perturblab::benchmark
