#pragma once

#include "core/engine/diagnosis.h"
#include "core/engine/plan.h"
#include "core/engine/plane.h"
#include "core/engine/run_record.h"
#include "core/engine/statistics.h"

#include <algorithm>

namespace perturblab {

/// Plane coordinates relative to Plane::through, so that floats keep their precision near x*.
using CloudPoint = std::array<float, 2>;

struct Checkpoint {
    std::int64_t iteration = 0;
    std::int64_t measurements = 0;
    Statistics nmse;
    Statistics gap; ///< L − L(x*), or L where there is no x*.
    /// Without a truth, in place of `gap`: the median of each replication's recent measurements.
    Statistics measured;
    Vector x; ///< The followed replication's point; NaN once it has diverged.
    std::int64_t switches = 0;
    Ellipse ellipse; ///< What the followed replication has learnt, in up to 20 dimensions.
    std::vector<CloudPoint> cloud;
};

/// How every replication ended.
struct Finals {
    std::vector<Ending> endings;
    std::vector<std::int64_t> measurements;
    Vector nmse;
    Vector loss;
    Matrix x; ///< One replication to a row.

    std::size_t diverged() const { return std::ranges::count_if(endings, hasDiverged); }
};

struct MethodProgress {
    /// The checkpoints reached. They are never written again, so snapshots share their storage.
    std::span<const Checkpoint> curve;
    std::shared_ptr<const void> storage;
    /// Null until the run has finished. It has no rows if the method awaits runs outside.
    std::shared_ptr<const Finals> finals;

    /// The index of the last checkpoint at or before this many measurements.
    std::size_t indexAt(std::int64_t measurements) const
    {
        const auto after =
            std::ranges::upper_bound(curve, measurements, {}, &Checkpoint::measurements);
        return std::max<std::ptrdiff_t>(after - curve.begin(), 1) - 1;
    }
};

/// One method's result at the end of a finished run.
struct Summary {
    std::size_t replications = 0;
    std::size_t diverged = 0;
    std::int64_t iterations = 0;
    std::int64_t measurements = 0;
    Statistics nmse;
    Interval nmseInterval;
    Statistics loss;
    Interval lossInterval;
    bool wentWrong = false;        ///< Runs diverged, or ended far from x*.
    std::vector<Warning> warnings; ///< The plan's warnings, and those about failed runs.
    std::optional<Diagnosis> diagnosis;
};

/// The state of a run at one moment. It never changes.
struct Snapshot {
    PlanPointer plan;
    std::vector<MethodProgress> methods;
    std::optional<Plane> cloudPlane;
    std::size_t followed = 0; ///< The replication whose path is recorded, from 0.
    double fraction = 0;
    double seconds = 0;
    bool finished = false;

    std::vector<Summary> summaries;               ///< One for each method, once finished.
    std::string optimumDoubt;                     ///< A warning if a run ended clearly below L(x*).
    std::shared_ptr<const MeasuredRuns> measured; ///< Set if the plan has no truth.
};

using SnapshotPointer = std::shared_ptr<const Snapshot>;

} // namespace perturblab
