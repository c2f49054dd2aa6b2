#include "core/engine/replay.h"

#include "core/engine/simulation.h"

namespace perturblab {

Step traceStep(Batch& batch)
{
    Step step{.iteration = batch.iteration(), .from = batch.iterate().point(0)};
    batch.step(&step.trace);
    step.to = batch.iterate().point(0);
    return step;
}

Replay::Replay(PlanPointer plan, std::size_t method, std::size_t replication)
    : plan_(std::move(plan)),
      states_(Batch(plan_->methods[method].recipe, {plan_->experiment.seed, replication}),
              plan_->methods[method].recipe.iterations)
{
}

Step Replay::step(std::int64_t iteration, const std::stop_token& stop)
{
    Batch batch = states_.at(iteration, stop);
    return traceStep(batch);
}

SnapshotPointer replayPaths(const PlanPointer& plan, std::size_t replication,
                            const std::stop_token& stop)
{
    auto snapshot = std::make_shared<Snapshot>(
        Snapshot{.plan = plan, .followed = replication, .fraction = 1, .finished = true});
    for (const PlannedMethod& method : plan->methods) {
        const auto curve = std::make_shared<std::vector<Checkpoint>>();
        Batch batch(method.recipe, {plan->experiment.seed, replication});
        for (const std::int64_t iteration : checkpointsFor(method.recipe.iterations)) {
            batch.advanceTo(iteration, stop);
            curve->push_back({.iteration = iteration,
                              .measurements = method.recipe.measurementsAt(iteration),
                              .x = batch.reported().point(0),
                              .switches = batch.switches(0)});
        }
        snapshot->methods.push_back({*curve, curve, nullptr});
    }
    return snapshot;
}

std::vector<Vector> idealPath(const Recipe& recipe, const std::stop_token& stop)
{
    auto quiet = std::make_shared<Landscape>(*recipe.landscape);
    quiet->sigma = 0;
    Recipe ideal = makeRecipe({.algorithm = "robbins-monro"}, quiet, recipe.iterations);
    ideal.schedule = recipe.schedule;
    if (recipe.algorithm->family == Family::SecondOrder)
        ideal.schedule.a /= recipe.curvature;
    Batch batch(ideal, {});
    std::vector<Vector> path;
    for (const std::int64_t iteration : checkpointsFor(recipe.iterations)) {
        batch.advanceTo(iteration, stop);
        path.push_back(batch.iterate().point(0));
    }
    return path;
}

} // namespace perturblab
