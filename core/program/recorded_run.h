#pragma once

#include "core/engine/ask_tell_run.h"
#include "core/engine/run_record.h"

namespace perturblab {

/// An AskTellRun whose values come one at a time and in any order. It gives each measurement a
/// number and a seed, and keeps them all in a RunRecord.
class RecordedRun {
public:
    struct Request {
        std::int64_t number = 0; ///< The measurement's place in the run, from 1.
        std::int64_t seed = 0;
        Vector x;
    };

    RecordedRun(const Plan& plan, std::size_t method, std::size_t replication);

    /// The measurements of the present round. Empty once the run has ended.
    const std::vector<Request>& requests() const { return requests_; }
    /// NaN stands for a failure. True if it completes the round, so that requests() has changed.
    bool tell(std::int64_t number, double value);
    /// The record as of the last complete round.
    std::shared_ptr<const RunRecord> record();

private:
    void recordProgress();
    void beginRound();

    AskTellRun run_;
    Cohort replication_;
    std::vector<Request> requests_;
    Vector values_;           ///< One for each request.
    std::size_t awaited_ = 0; ///< How many requests have no value yet.
    std::int64_t seed_ = 0;   ///< The latest seed. With shared noise it serves a whole step.
    std::vector<std::int64_t> checkpoints_;
    RunRecord record_;
    /// The copy of record_ that record() gives out, or null if record_ has changed since.
    std::shared_ptr<const RunRecord> published_;
};

} // namespace perturblab
