#include "core/engine/recorder.h"

namespace perturblab {
namespace {

/// Splitting helps only with a moderate number of batches. With few, a thread would wait for a
/// batch that is in use. With many, the tasks are short already.
std::size_t tasksPerBatchFor(std::size_t batches, std::size_t threads)
{
    return threads > 1 && batches > threads && batches < 32 * threads ? 8 : 1;
}

} // namespace

Ellipse ellipseInUserUnits(Ellipse ellipse, const Domain& domain)
{
    if (!ellipse.axes.empty())
        ellipse.centre = domain.toUserUnits(ellipse.centre);
    for (Vector& axis : ellipse.axes)
        axis = domain.toUserUnits(axis);
    return ellipse;
}

Ellipse ellipseToRecord(const Batch& batch)
{
    const Domain& domain = *batch.config().domain;
    return domain.dimension <= 20 ? ellipseInUserUnits(batch.state().ellipse(0), domain)
                                  : Ellipse();
}

Recorder::Recorder(const Plan& plan, const PlannedMethod& method, const Recording& recording,
                   const ThreadPool& pool)
    : method_(method), recording_(recording), stop_(pool.stop()),
      replications_(plan.awaitsRuns(method)
                        ? std::max<std::size_t>(method.config.outside.runs.size(), 1)
                        : plan.replications()),
      cohorts_(cohortsFor(method, plan.experiment.seed, replications_, pool.size())),
      batches_(cohorts_.size()), inUse_(cohorts_.size()),
      tasksPerBatch_(tasksPerBatchFor(cohorts_.size(), pool.size())),
      simulated_(cohorts_.back().first + cohorts_.back().count),
      curve_(std::make_shared<std::vector<Checkpoint>>()),
      nmse_(std::clamp<std::size_t>(mostScores / simulated_, 1, 256), simulated_),
      gaps_(recording.gaps ? nmse_.rows : 0, simulated_)
{
    const MethodConfig& config = method.config;
    for (const std::int64_t step : checkpointsToShow(config))
        curve_->push_back(
            {.iteration = config.algorithm->runsOutside ? iterationsAt(config.outside, step) : step,
             .measurements = config.measurementsAt(step)});
}

std::int64_t Recorder::furthestSegmentEnd() const
{
    const std::size_t beyond = reached_ + nmse_.rows;
    return beyond < curve_->size() ? (*curve_)[beyond].measurements - 1
                                   : std::numeric_limits<std::int64_t>::max();
}

void Recorder::beginSegment(std::int64_t measurements)
{
    segmentBegin_ = segmentEnd_;
    segmentEnd_ = std::min(measurements, curve_->back().measurements);
    recorded_.assign(batches_.size(), reached_);
    summarised_ = reached_;
    for (; reached_ < curve_->size() && (*curve_)[reached_].measurements <= segmentEnd_; ++reached_)
        if (recording_.cloudPlane)
            (*curve_)[reached_].cloud.resize(std::min(simulated_, largestCloud));
}

void Recorder::advance(std::size_t task)
{
    const std::size_t index = task % batches_.size();
    const auto partsDone = static_cast<std::int64_t>(task / batches_.size() + 1);
    const std::int64_t end = segmentBegin_ + (segmentEnd_ - segmentBegin_) * partsDone /
                                                 static_cast<std::int64_t>(tasksPerBatch_);
    const std::scoped_lock lock(inUse_[index]);
    throwIfStopped(stop_);
    if (!batches_[index])
        batches_[index] = std::make_unique<Batch>(method_, cohorts_[index]);
    Batch& batch = *batches_[index];
    for (std::size_t& k = recorded_[index]; k < reached_ && (*curve_)[k].measurements <= end; ++k) {
        batch.advanceTo((*curve_)[k].measurements, stop_);
        record(batch, k);
    }
    // A round stays within a step, so this can reach the next checkpoint but never pass it.
    batch.advanceTo(end, stop_);
}

void Recorder::summarise(std::size_t row)
{
    throwIfStopped(stop_);
    Checkpoint& checkpoint = (*curve_)[summarised_ + row];
    checkpoint.nmse = statisticsOver(nmse_.row(row));
    if (recording_.gaps)
        checkpoint.gap = statisticsOver(gaps_.row(row));
}

std::shared_ptr<const Finals> Recorder::finish()
{
    const Landscape& landscape = *method_.truth;
    auto finals = std::make_shared<Finals>();
    finals->nmse.resize(simulated_);
    finals->loss.resize(simulated_);
    finals->x.columns = landscape.dimension;
    finals->x.rows = replications_;
    finals->x.values.reserve(replications_ * landscape.dimension);
    const std::size_t copies = replications_ / simulated_;
    for (std::unique_ptr<Batch>& batch : batches_) {
        scoreRuns(*batch, landscape, Score::Nmse,
                  std::span(finals->nmse).subspan(batch->cohort().first));
        scoreRuns(*batch, landscape, Score::Loss,
                  std::span(finals->loss).subspan(batch->cohort().first));
        for (std::size_t k = 0; k < batch->cohort().count * copies; ++k) {
            throwIfStopped(stop_);
            const Vector x =
                landscape.toUserUnits(batch->state().recommendation().point(k / copies));
            finals->x.values.insert(finals->x.values.end(), x.begin(), x.end());
            finals->endings.push_back(batch->state().ending(k / copies));
            finals->measurements.push_back(batch->measurements(k / copies));
        }
        batch.reset();
    }
    finals->nmse.resize(replications_, finals->nmse[0]);
    finals->loss.resize(replications_, finals->loss[0]);
    return finals;
}

void Recorder::record(const Batch& batch, std::size_t index)
{
    const Landscape& landscape = *method_.truth;
    const Cohort& cohort = batch.cohort();
    const Block& points = batch.state().recommendation();
    Checkpoint& checkpoint = (*curve_)[index];
    scoreRuns(batch, landscape, Score::Nmse, nmse_.row(index - summarised_).subspan(cohort.first));
    if (recording_.gaps)
        scoreRuns(batch, landscape, Score::Gap,
                  gaps_.row(index - summarised_).subspan(cohort.first));
    if (cohort.first == 0) {
        checkpoint.x = landscape.toUserUnits(points.point(0));
        checkpoint.switches = batch.state().switches(0);
        checkpoint.ellipse = ellipseToRecord(batch);
    }
    if (cohort.first < checkpoint.cloud.size())
        recordCloud(points, std::span(checkpoint.cloud).subspan(cohort.first), cohort.count);
}

void Recorder::recordCloud(const Block& points, std::span<CloudPoint> cloud,
                           std::size_t count) const
{
    const Plane& plane = *recording_.cloudPlane;
    const Vector& unit = method_.truth->unit;
    count = std::min(count, cloud.size());
    forEachPack(packsFor(count), [&](std::size_t k) {
        Pack s{};
        Pack t{};
        for (std::size_t i = 0; i < points.dimension(); ++i) {
            const Pack offset =
                (unit.empty() ? points[k][i] : unit[i] * points[k][i]) - plane.through[i];
            s += offset * plane.u[i];
            t += offset * plane.v[i];
        }
        for (std::size_t lane = 0; lane < lanes && k * lanes + lane < count; ++lane)
            cloud[k * lanes + lane] = {static_cast<float>(s[lane]), static_cast<float>(t[lane])};
    });
}

Statistics Recorder::statisticsOver(std::span<double> values) const
{
    Statistics spread = statisticsOf(values);
    if (simulated_ < replications_ && std::isfinite(spread.mean))
        spread.sd = 0;
    return spread;
}

} // namespace perturblab
