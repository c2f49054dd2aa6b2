#pragma once

#include "core/engine/snapshot.h"
#include "core/program/loss_estimate.h"

namespace perturblab {

/// All that one replication of one method has measured, in the user's units and with the sign that
/// the program gave.
struct RunRecord {
    struct Mark {
        std::int64_t measurements = 0;
        Vector x;                 ///< The point that was recommended.
        double trend = undefined; ///< The median of the last eighth of the values.
    };

    Matrix points;
    Vector values; ///< NaN where the measurement failed.
    std::vector<std::int64_t> seeds;
    std::vector<Mark> marks; ///< At the method's checkpoints, as long as it ran.

    std::optional<Ending> ending;
    Vector answer;         ///< The last point that it recommended, even if it then failed.
    LossEstimate estimate; ///< There.
};

struct ProgramResults {
    std::vector<std::vector<std::shared_ptr<const RunRecord>>>
        records; ///< By method and replication.
    std::int64_t taken = 0;
    std::int64_t fromLog = 0; ///< Of those.
    std::int64_t failed = 0;
    double secondsLeft = undefined;
    std::string lastFailure;
};

/// With the curves that all replications have reached and, once all have ended, their finals.
SnapshotPointer snapshotOf(const PlanPointer& plan, ProgramResults measured, double seconds);

} // namespace perturblab
