#include "core/engine/simulation.h"

#include "core/engine/recorder.h"
#include "core/engine/summary.h"

#include <chrono>

namespace perturblab {
namespace {

using Clock = std::chrono::steady_clock;
constexpr double segmentSeconds = 0.025;

double secondsSince(Clock::time_point start)
{
    return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Calls `phase` for each of the `count` items of every recorder, in parallel.
void runPhase(std::vector<Recorder>& recorders, ThreadPool& pool,
              std::size_t (Recorder::*count)() const, void (Recorder::*phase)(std::size_t))
{
    std::vector<std::pair<Recorder*, std::size_t>> tasks;
    for (Recorder& recorder : recorders)
        for (std::size_t i = 0; i < (recorder.*count)(); ++i)
            tasks.emplace_back(&recorder, i);
    pool.forEach(tasks.size(), [&](std::size_t i) { (tasks[i].first->*phase)(tasks[i].second); });
}

} // namespace

Recording recordingForViews(const Plan& plan)
{
    return {.gaps = true, .cloudPlane = coordinatePlane(*plan.truth, 0, 1)};
}

SnapshotPointer simulate(const PlanPointer& plan, const Recording& recording,
                         const Execution<SnapshotPointer>& execution)
{
    const Clock::time_point started = Clock::now();
    ThreadPool pool(execution);
    ProgressReporter reporter(execution);
    const std::int64_t budget = plan->experiment.budget;
    std::vector<Recorder> recorders;
    double workPerMeasurement = 1;
    for (const PlannedMethod& method : plan->methods) {
        recorders.emplace_back(*plan, method, recording, pool);
        workPerMeasurement += method.config.work() / static_cast<double>(method.config.cost) *
                              static_cast<double>(plan->replications());
    }
    const auto snapshotAt = [&](std::int64_t measurements) {
        auto snapshot = std::make_shared<Snapshot>(
            Snapshot{.plan = plan,
                     .cloudPlane = recording.cloudPlane,
                     .fraction = static_cast<double>(measurements) / static_cast<double>(budget),
                     .seconds = secondsSince(started)});
        for (const Recorder& recorder : recorders)
            snapshot->methods.push_back(recorder.progress());
        return snapshot;
    };

    // A segment's length adapts to the clock. That affects when results
    // appear, but not their values.
    double stride = 2e7 / workPerMeasurement;

    for (std::int64_t reached = -1; reached < budget;) {
        const Clock::time_point segmentStarted = Clock::now();
        std::int64_t target = std::min(budget, reached + 1 + static_cast<std::int64_t>(stride));
        for (const Recorder& recorder : recorders)
            target = std::min(target, recorder.furthestSegmentEnd());
        for (Recorder& recorder : recorders)
            recorder.beginSegment(target);
        runPhase(recorders, pool, &Recorder::taskCount, &Recorder::advance);
        runPhase(recorders, pool, &Recorder::newCheckpoints, &Recorder::summarise);
        stride = static_cast<double>(target - reached) *
                 std::min(4.0, segmentSeconds / std::max(secondsSince(segmentStarted), 1e-6));
        reached = target;
        if (reached < budget)
            reporter.report([&] { return snapshotAt(reached); });
    }
    const std::shared_ptr<Snapshot> last = snapshotAt(budget);
    for (std::size_t i = 0; i < recorders.size(); ++i)
        last->methods[i].finals =
            plan->awaitsRuns(plan->methods[i]) ? std::make_shared<Finals>() : recorders[i].finish();
    last->finished = true;
    last->optimumDoubt = optimumDoubt(*last);
    last->summaries = summarise(*last);
    pool.forEach(recorders.size(), [&](std::size_t i) {
        if (const std::optional<Diagnosis> found = diagnose(*last, i, execution.stop))
            addDiagnosis(last->summaries[i], *found);
    });
    return last;
}

std::vector<std::int64_t> checkpointsFor(std::int64_t iterations)
{
    const bool isShort = iterations < static_cast<std::int64_t>(mostCheckpoints);
    const std::int64_t widest = isShort ? 1 : (iterations + 1399) / 1400;
    std::vector<std::int64_t> checkpoints;
    for (std::int64_t n = 0; n < iterations; n += std::clamp<std::int64_t>(n * 3 / 100, 1, widest))
        checkpoints.push_back(n);
    checkpoints.push_back(iterations);
    return checkpoints;
}

std::vector<std::int64_t> checkpointsFor(const MethodConfig& config)
{
    const std::vector<std::int64_t> all = checkpointsFor(config.iterations);
    const std::size_t count = std::min(config.checkpointLimit.value_or(all.size()), all.size());
    std::vector<std::int64_t> kept{0};
    for (std::size_t k = 1; k < count; ++k)
        kept.push_back(all[k * (all.size() - 1) / (count - 1)]);
    return kept;
}

std::vector<std::int64_t> checkpointsToShow(const MethodConfig& config)
{
    return config.algorithm->runsOutside && config.outside.runs.empty()
               ? std::vector<std::int64_t>{0}
               : checkpointsFor(config);
}

} // namespace perturblab
