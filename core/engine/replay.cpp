#include "core/engine/replay.h"

#include "core/engine/recorder.h"
#include "core/engine/simulation.h"
#include "core/method/algorithm.h"

namespace perturblab {

Step traceStep(Batch& batch, const std::stop_token& stop)
{
    const MethodConfig& config = batch.config();
    Step step{.iteration = config.iterationAt(batch.time()),
              .from = batch.state().iterate().point(0)};
    batch.advanceTo(config.measurementsAt(step.iteration + 1), stop, &step.trace);
    step.to = batch.state().iterate().point(0);
    return step;
}

Step stepInUserUnits(Step step, const Domain& domain)
{
    const auto show = [&domain](Vector& v) { v = v.empty() ? v : domain.toUserUnits(v); };
    for (Vector* v : {&step.from, &step.to, &step.trace.estimate})
        show(*v);
    std::ranges::for_each(step.trace.simplex, show);
    step.trace.ellipse = ellipseInUserUnits(step.trace.ellipse, domain);
    for (MeasuredPoint& reading : step.trace.readings)
        show(reading.point);
    for (DirectionPair& pair : step.trace.pairs) {
        show(pair.probe);
        show(pair.move);
    }
    return step;
}

Replay::Replay(PlanPointer plan, std::size_t method, std::size_t replication)
    : plan_(std::move(plan)), config_(&plan_->methods[method].config),
      states_(Batch(plan_->methods[method], {plan_->experiment.seed, replication}),
              config_->length())
{
}

Step Replay::step(std::int64_t iteration, const std::stop_token& stop)
{
    Batch batch = states_.at(config_->measurementsAt(iteration), stop);
    return traceStep(batch, stop);
}

SnapshotPointer replayPaths(const PlanPointer& plan, std::size_t replication,
                            const std::stop_token& stop)
{
    auto snapshot = std::make_shared<Snapshot>(
        Snapshot{.plan = plan, .followed = replication, .fraction = 1, .finished = true});
    for (const PlannedMethod& method : plan->methods) {
        const auto curve = std::make_shared<std::vector<Checkpoint>>();
        Batch batch(method, {plan->experiment.seed, replication});
        for (const std::int64_t iteration : checkpointsToShow(method.config)) {
            batch.advanceTo(method.config.measurementsAt(iteration), stop);
            curve->push_back(
                {.iteration = iteration,
                 .measurements = batch.time(),
                 .x = method.truth->toUserUnits(batch.state().recommendation().point(0)),
                 .switches = batch.state().switches(0),
                 .ellipse = ellipseToRecord(batch)});
        }
        snapshot->methods.push_back({*curve, curve, nullptr});
    }
    return snapshot;
}

std::vector<Vector> idealPath(const PlannedMethod& method, const Cohort& replication,
                              const std::stop_token& stop)
{
    const MethodConfig& config = method.config;
    const auto quiet = method.truth->withoutNoise();
    PlannedMethod ideal{
        makeMethodConfig({.algorithm = robbinsMonro().entry.name}, *quiet, config.iterations),
        quiet};
    ideal.config.schedule = config.schedule;
    if (config.algorithm->family == Family::SecondOrder)
        ideal.config.schedule.a /= config.curvature;
    Batch batch(ideal, replication);
    std::vector<Vector> path;
    for (const std::int64_t iteration : checkpointsFor(config.iterations)) {
        batch.advanceTo(ideal.config.measurementsAt(iteration), stop);
        path.push_back(quiet->toUserUnits(batch.state().iterate().point(0)));
    }
    return path;
}

std::vector<std::vector<PlanePoint>> probesAlong(const PlannedMethod& method,
                                                 const Cohort& replication, const Plane& plane,
                                                 const std::stop_token& stop)
{
    const MethodConfig& config = method.config;
    Batch batch(method, replication);
    std::vector<std::vector<PlanePoint>> probes;
    for (const std::int64_t iteration : checkpointsToShow(config)) {
        if (iteration == config.iterations) { // Repeats the last step's probes.
            probes.push_back(probes.back());
            break;
        }
        batch.advanceTo(config.measurementsAt(iteration), stop);
        StepTrace trace{.wantsEllipse = false};
        batch.advanceTo(config.measurementsAt(iteration + 1), stop, &trace);
        probes.emplace_back();
        for (std::size_t k = 0; k < std::min<std::size_t>(trace.readings.size(), 8); ++k)
            probes.back().push_back(
                plane.project(method.truth->toUserUnits(trace.readings[k].point)));
    }
    return probes;
}

} // namespace perturblab
