#pragma once

#include "perturblab/experiment.h"

#include <stop_token>

namespace perturblab {

/// NMSE over the replications. A diverged one counts as infinity; NaN means "not defined".
struct CurvePoint {
    std::int64_t iteration = 0;
    std::int64_t measurements = 0;
    double nmseMean = 0;
    double nmseMedian = 0;
    double nmseQ10 = 0;
    double nmseQ90 = 0;
};

/// Where one replication ended. If it diverged, nmse and loss are infinite and x is NaN.
struct Outcome {
    bool diverged = false;
    std::int64_t measurements = 0;
    double nmse = 0;
    double loss = 0;
    std::vector<double> x;
    std::string ending; ///< Why it ended, as in finals.csv: "budget", "stalled", "runaway", …
};

struct MethodResult {
    std::string name;
    std::vector<CurvePoint> curve; ///< From the start to the last iteration.
    std::vector<Outcome> outcomes; ///< One for each replication.
};

struct Results {
    Experiment experiment; ///< With every default and automatic gain filled in.
    std::vector<MethodResult> methods;
    std::vector<std::string> warnings;
};

struct RunOptions {
    int threads = 0; ///< 0 is one for each processor. The numbers do not depend on it.
    std::stop_token stop;
    std::function<void(double fraction)> progress; ///< Called on the thread that called run().
};

/// Thrown when a stop was requested.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

/// Runs every method. Throws InputError, Cancelled, or whatever the problem's function throws.
Results run(const Experiment& experiment, const RunOptions& options = {});

} // namespace perturblab
