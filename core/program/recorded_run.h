#pragma once

#include "core/engine/batch.h"
#include "core/program/run_record.h"

namespace perturblab {

/// One replication of one method, whose measurements are taken elsewhere and come in any order.
class RecordedRun {
public:
    struct Request {
        std::int64_t number = 0; ///< From 1.
        std::int64_t seed = 0;
        Vector x;
    };

    /// The plan must outlive it.
    RecordedRun(const Plan& plan, std::size_t method, std::size_t replication);

    /// The present round. It is empty once the run has ended.
    const std::vector<Request>& requests() const { return requests_; }

    /// NaN is a failure. True if it was the round's last, so that requests() is now the next.
    bool tell(std::int64_t number, double value);

    /// As of the last whole round.
    std::shared_ptr<const RunRecord> record();

private:
    void mark();
    void ask();

    const Plan& plan_;
    Batch batch_;
    Round* round_ = nullptr;
    std::vector<Request> requests_;
    Vector values_;
    std::size_t awaited_ = 0;
    std::int64_t stepSeed_ = 0;
    std::vector<std::int64_t> checkpoints_;
    RunRecord record_;
    std::shared_ptr<const RunRecord> shared_; ///< Null when it is out of date.
};

} // namespace perturblab
