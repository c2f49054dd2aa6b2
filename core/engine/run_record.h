// What is kept of runs whose loss can only be measured.
#pragma once

#include "core/engine/statistics.h"
#include "core/method/ending.h"

#include <memory>
#include <optional>
#include <string>

namespace perturblab {

/// An estimate, from measurements alone, of the loss at one point.
struct LossEstimate {
    double value = undefined;
    Interval interval; ///< At 95 %. Not defined where the measurements are too few.
    /// The value is the mean loss at the probes around the point, because these could not tell the
    /// loss at the point from the curvature.
    bool isAtProbes = false;
};

/// All that one replication of one method has measured. Points are in the user's units, and values
/// have the sign that they were given with.
struct RunRecord {
    /// The state of the run at one of the method's checkpoints.
    struct Mark {
        std::int64_t measurements = 0;
        Vector x;                 ///< The point that was recommended.
        double trend = undefined; ///< The median of the latest values.
    };

    Matrix points; ///< One row for each measurement.
    Vector values; ///< NaN where the measurement failed.
    std::vector<std::int64_t> seeds;
    std::vector<Mark> marks;      ///< One for each checkpoint that the run has reached.
    std::optional<Ending> ending; ///< Empty while the run goes on.
    Vector answer;                ///< The last point that it recommended, even if it then failed.
    LossEstimate estimate;        ///< The loss at `answer`.
};

/// The records of all runs of an experiment, and counts over them.
struct MeasuredRuns {
    /// By method, and then by replication.
    std::vector<std::vector<std::shared_ptr<const RunRecord>>> records;
    std::int64_t taken = 0;   ///< All measurements so far.
    std::int64_t fromLog = 0; ///< How many of them were read from a log.
    std::int64_t failed = 0;  ///< How many of them gave no value.
    double secondsLeft = undefined;
    std::string lastFailure; ///< The message of the latest failure.
};

} // namespace perturblab
