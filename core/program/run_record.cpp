#include "core/program/run_record.h"

#include "core/engine/simulation.h"
#include "core/engine/summary.h"

namespace perturblab {
namespace {

using Trails = std::vector<std::shared_ptr<const Trail>>;

bool wasLost(const Trail& trail)
{
    return hasDiverged(trail.ending.value_or(Ending::Budget));
}

double worstValue(const Plan& plan)
{
    return plan.experiment.problem.maximise ? -infinity : infinity;
}

/// Only if the user has given x*.
double nmseOf(const Plan& plan, const Trail& trail, const Vector& x)
{
    const Vector& given = plan.experiment.problem.optimum;
    if (given.empty())
        return undefined;
    const auto squaredError = [&](const Vector& at) {
        const Vector error =
            plan.methods[0].landscape->natural(along(at, -1, perCoordinate(given, x.size(), 0)));
        return dot(error, error);
    };
    const double first = squaredError(trail.marks[0].x);
    return std::isnan(x[0]) ? infinity : squaredError(x) / (first > 0 ? first : 1);
}

MethodProgress progressOf(const Plan& plan, const Recipe& recipe, const Trails& trails)
{
    const Trail::Mark lost{0, Vector(plan.landscape->dimension, undefined), worstValue(plan)};
    const auto curve = std::make_shared<std::vector<Checkpoint>>();
    for (const std::int64_t iteration : checkpointsFor(recipe.iterations)) {
        const std::size_t k = curve->size();
        const auto markOf = [&](const Trail& trail) -> const Trail::Mark& {
            const bool endsLost = iteration == recipe.iterations && wasLost(trail);
            return k < trail.marks.size() && !endsLost ? trail.marks[k] : lost;
        };
        Vector errors;
        Vector trends;
        for (const auto& trail : trails) {
            if (k >= trail->marks.size() && !trail->ending)
                return {*curve, curve};
            const Trail::Mark& mark = markOf(*trail);
            errors.push_back(nmseOf(plan, *trail, mark.x));
            trends.push_back(mark.trend);
        }
        curve->push_back({iteration, recipe.measurementsAt(iteration), spreadOf(errors),
                          spreadOf(trends), markOf(*trails[0]).x});
    }
    return {*curve, curve};
}

std::shared_ptr<const Finals> finalsOf(const Plan& plan, const Trails& trails)
{
    const auto finals = std::make_shared<Finals>();
    finals->x = Matrix(trails.size(), plan.landscape->dimension);
    for (const auto& trail : trails) {
        const Vector x = wasLost(*trail) ? Vector(finals->x.columns, undefined) : trail->answer;
        std::ranges::copy(x, finals->x.row(finals->endings.size()).begin());
        finals->endings.push_back(trail->ending.value_or(Ending::Budget));
        finals->measurements.push_back(std::ssize(trail->values));
        finals->nmse.push_back(nmseOf(plan, *trail, x));
        finals->loss.push_back(wasLost(*trail) ? worstValue(plan) : trail->estimate.value);
    }
    return finals;
}

} // namespace

SnapshotPointer snapshotOf(const PlanPointer& plan, Measured measured, double seconds)
{
    const auto snapshot =
        std::make_shared<Snapshot>(Snapshot{.plan = plan, .seconds = seconds, .finished = true});
    auto wanted = static_cast<double>(measured.taken);
    for (std::size_t i = 0; i < plan->methods.size(); ++i) {
        const Recipe& recipe = plan->methods[i].recipe;
        snapshot->methods.push_back(progressOf(*plan, recipe, measured.trails[i]));
        for (const auto& trail : measured.trails[i]) {
            snapshot->finished = snapshot->finished && trail->ending;
            wanted += trail->ending
                          ? 0
                          : static_cast<double>(recipe.length() - std::ssize(trail->values));
        }
    }
    snapshot->fraction = snapshot->finished ? 1 : static_cast<double>(measured.taken) / wanted;
    if (measured.taken > measured.fromLog)
        measured.secondsLeft = seconds * (wanted - static_cast<double>(measured.taken)) /
                               static_cast<double>(measured.taken - measured.fromLog);
    for (std::size_t i = 0; snapshot->finished && i < plan->methods.size(); ++i)
        snapshot->methods[i].finals = finalsOf(*plan, measured.trails[i]);
    snapshot->measured = std::make_shared<Measured>(std::move(measured));
    if (snapshot->finished)
        snapshot->summaries = summarise(*snapshot);
    return snapshot;
}

} // namespace perturblab
