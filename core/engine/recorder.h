#pragma once

#include "core/engine/scoring.h"
#include "core/engine/simulation.h"

#include <mutex>

namespace perturblab {

Ellipse ellipseInUserUnits(Ellipse ellipse, const Domain& domain);

/// That of the batch's first replication, unless it is too large to keep at every checkpoint.
Ellipse ellipseToRecord(const Batch& batch);

/// One method's batches, and the checkpoints taken of them. The run goes forward in stretches, each
/// of two phases that are safe to run in parallel: advance() for every leg, then summarise() for
/// every checkpoint that the stretch passed.
class Recorder {
public:
    /// Scores that wait to be summarised, at most. This bounds the length of a stretch.
    static constexpr std::size_t mostScores = 200'000;

    Recorder(const Plan& plan, const PlannedMethod& method, const Recording& recording,
             const ThreadPool& pool);

    /// The furthest that the next stretch can go, in measurements.
    std::int64_t furthestSegmentEnd() const;
    void beginSegment(std::int64_t measurements);

    /// A batch goes through a stretch in legs, so that the last task keeps other threads waiting
    /// less.
    std::size_t taskCount() const { return batches_.size() * tasksPerBatch_; }
    void advance(std::size_t task);

    std::size_t newCheckpoints() const { return reached_ - summarised_; }
    void summarise(std::size_t row);

    MethodProgress progress() const { return {{curve_->data(), reached_}, curve_, nullptr}; }

    /// Frees each batch once it has been read.
    std::shared_ptr<const Finals> finish();

private:
    void record(const Batch& batch, std::size_t index);
    void recordCloud(const Block& points, std::span<CloudPoint> cloud, std::size_t count) const;
    Spread spreadOver(std::span<double> values) const;

    const PlannedMethod& method_;
    const Recording& recording_;
    std::stop_token stop_;
    std::size_t replications_;
    std::vector<Cohort> cohorts_;
    std::vector<std::unique_ptr<Batch>> batches_;
    std::vector<std::mutex> inUse_;
    std::vector<std::size_t> recorded_; ///< For each batch, its next checkpoint.
    std::size_t tasksPerBatch_;
    std::size_t simulated_; ///< The replications, or 1 if they are all the same.
    std::shared_ptr<std::vector<Checkpoint>> curve_;
    Matrix nmse_; ///< One row for each checkpoint of the stretch.
    Matrix gaps_;
    std::size_t summarised_ = 0;
    std::size_t reached_ = 0;
    std::int64_t segmentBegin_ = 0;
    std::int64_t segmentEnd_ = 0;
};

} // namespace perturblab
