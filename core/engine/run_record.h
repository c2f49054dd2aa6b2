// What is kept of runs whose loss can only be measured.
#pragma once

#include "core/base/catalogue.h"
#include "core/engine/statistics.h"
#include "core/method/ending.h"

#include <map>
#include <memory>
#include <optional>
#include <string>

namespace perturblab {

struct LogContent;

/// An estimate of a mean, from measurements alone.
struct LossEstimate {
    double value = undefined;
    Interval interval; ///< Defined only if fresh measurements support it.
};

/// Where the estimate of the loss at an answer comes from.
enum class EstimateSource : std::uint8_t {
    None,      ///< It has not been measured, and the estimate is NaN.
    Confirmed, ///< Fresh measurements at the answer.
    BestValue, ///< The best value of the search, which may have been lucky.
};

/// The values measured at one point, by their seeds. NaN stands for a failure.
using ValuesBySeed = std::map<std::int64_t, double>;

/// All that one replication of one method has measured. Points are in the user's units, and values
/// have the sign that they were given with.
struct RunRecord {
    /// The state of the run at one of the method's checkpoints, or at the end of its search.
    struct Mark {
        std::int64_t measurements = 0;
        Vector x;                 ///< The point that was recommended.
        double trend = undefined; ///< The median of the latest values.
    };

    Matrix points; ///< One row for each measurement of the search.
    Vector values; ///< NaN where the measurement failed.
    std::vector<std::int64_t> seeds;
    std::vector<Mark> marks;
    std::optional<Ending> ending; ///< Empty while the run goes on.
    Vector answer;                ///< The last point that it recommended, even if it then failed.
    /// The run as it ended, if that was clearly worse than the start. `answer` is then the start.
    std::shared_ptr<const RunRecord> rejected;

    ValuesBySeed atAnswer;          ///< Fresh measurements, which the search has not seen.
    ValuesBySeed atStart;           ///< On the same seeds.
    std::int64_t confirmations = 0; ///< With those at earlier answers, and the repeats.
    bool isDeterministic = false;   ///< Repeats have shown that the seed makes no difference.
    LossEstimate estimate;          ///< The loss at `answer`.
    EstimateSource source = EstimateSource::None;
    Range reachOfSpikes{0, 0}; ///< How far rare huge values may move a mean down and up.
    bool hasSpikes = false;    ///< They have widened the interval of `estimate`.

    const Vector& start() const { return marks[0].x; }
    /// How much of the budget it has used.
    std::int64_t spent() const { return std::ssize(values) + confirmations; }
};

/// The records of all runs of an experiment, and counts over them.
struct MeasuredRuns {
    /// By method, and then by replication.
    std::vector<std::vector<std::shared_ptr<const RunRecord>>> records;
    std::int64_t taken = 0;   ///< All measurements of these runs so far.
    std::int64_t fromLog = 0; ///< How many of them were read from a log.
    std::int64_t shared = 0;  ///< How many took another method's value for the same point and seed.
    std::int64_t failed = 0;  ///< How many gave no value.
    double secondsLeft = undefined;
    std::string lastFailure; ///< The message of the latest failure.

    std::string whyNotContinued; ///< A sentence, if the log can be shown but not added to.
    std::string programChange;   ///< A sentence, if a file that the command names has changed.
    bool lacksFiles = false;     ///< That change is only that files cannot be found.
    /// The whole log, with what other budgets and methods have measured. Null while measuring.
    std::shared_ptr<const LogContent> log;
};

} // namespace perturblab
