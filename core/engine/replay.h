#pragma once

#include "core/engine/batch.h"
#include "core/engine/seekable.h"
#include "core/engine/snapshot.h"

namespace perturblab {

/// One step of one replication, in full.
struct Step {
    std::int64_t iteration = 0;
    Vector from; ///< NaN if the replication had already diverged.
    Vector to;
    StepTrace trace;
};

/// Takes the next step of a batch that is between steps, and reports it for the first replication.
Step traceStep(Batch& batch, const std::stop_token& stop = {});

/// Converts a step from the method's units, x/scale, to the user's.
Step stepInUserUnits(Step step, const Domain& domain);

/// Runs one replication again, alone, with the very numbers it had among the others.
class Replay {
public:
    Replay(PlanPointer plan, std::size_t method, std::size_t replication);

    Step step(std::int64_t iteration, const std::stop_token& stop = {});

private:
    PlanPointer plan_;
    const MethodConfig* config_;
    Seekable<Batch> states_;
};

/// The paths of one replication under every method, without running the other replications. The
/// checkpoints have no statistics and no cloud, and there are no finals.
SnapshotPointer replayPaths(const PlanPointer& plan, std::size_t replication,
                            const std::stop_token& stop = {});

/// The noise-free path along the exact gradient at this method's gains, at its checkpoints.
std::vector<Vector> idealPath(const PlannedMethod& method, const Cohort& replication,
                              const std::stop_token& stop = {});

/// For each checkpoint, where the first few measurements of the step from it project on a plane.
std::vector<std::vector<PlanePoint>> probesAlong(const PlannedMethod& method,
                                                 const Cohort& replication, const Plane& plane,
                                                 const std::stop_token& stop = {});

} // namespace perturblab
