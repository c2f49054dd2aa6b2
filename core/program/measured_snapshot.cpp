#include "core/program/program_run.h"

#include "core/engine/simulation.h"
#include "core/engine/summary.h"

namespace perturblab {
namespace {

using RunRecords = std::vector<std::shared_ptr<const RunRecord>>;

bool hasNoAnswer(const RunRecord& record)
{
    return hasDiverged(record.ending.value_or(Ending::Budget));
}

double worstValue(const Plan& plan)
{
    return plan.experiment.problem.maximise ? -infinity : infinity;
}

/// NaN unless the user has given x*.
double nmseOf(const Plan& plan, const RunRecord& record, const Vector& x)
{
    const Vector& given = plan.experiment.problem.optimum;
    if (given.empty())
        return undefined;
    const auto squaredError = [&](const Vector& at) {
        const Vector error = plan.methods[0].config.domain->toMethodUnits(
            plusScaled(at, -1, perCoordinate(given, x.size(), 0)));
        return dot(error, error);
    };
    const double first = squaredError(record.marks[0].x);
    return std::isnan(x[0]) ? infinity : squaredError(x) / (first > 0 ? first : 1);
}

/// The checkpoints up to the end of the longest search, which leaves some budget to confirm with.
std::vector<std::int64_t> checkpointsOf(const MethodConfig& config, const RunRecords& records)
{
    std::int64_t last = 0;
    for (const auto& record : records)
        last = std::max(last, record->ending && !hasNoAnswer(*record)
                                  ? config.iterationAt(std::ssize(record->values))
                                  : config.iterations);
    std::vector<std::int64_t> checkpoints = checkpointsFor(config.iterations);
    std::erase_if(checkpoints, [last](std::int64_t iteration) { return iteration >= last; });
    checkpoints.push_back(last);
    return checkpoints;
}

MethodProgress progressOf(const Plan& plan, const MethodConfig& config, const RunRecords& records)
{
    const RunRecord::Mark missing{0, Vector(plan.dimension(), undefined), worstValue(plan)};
    const auto curve = std::make_shared<std::vector<Checkpoint>>();
    for (const std::int64_t iteration : checkpointsOf(config, records)) {
        const std::size_t k = curve->size();
        const auto markOf = [&](const RunRecord& record) -> const RunRecord::Mark& {
            if (hasNoAnswer(record) && (k >= record.marks.size() || iteration == config.iterations))
                return missing;
            return record.marks[std::min(k, record.marks.size() - 1)];
        };
        Vector errors;
        Vector trends;
        for (const auto& record : records) {
            if (k >= record->marks.size() && !record->ending)
                return {*curve, curve};
            const RunRecord::Mark& mark = markOf(*record);
            errors.push_back(nmseOf(plan, *record, mark.x));
            trends.push_back(mark.trend);
        }
        curve->push_back({.iteration = iteration,
                          .measurements = config.measurementsAt(iteration),
                          .nmse = statisticsOf(errors),
                          .measured = statisticsOf(trends),
                          .x = markOf(*records[0]).x});
    }
    return {*curve, curve};
}

std::shared_ptr<const Finals> finalsOf(const Plan& plan, const RunRecords& records)
{
    const auto finals = std::make_shared<Finals>();
    finals->x = Matrix(records.size(), plan.dimension());
    for (const auto& record : records) {
        const Vector x =
            hasNoAnswer(*record) ? Vector(finals->x.columns, undefined) : record->answer;
        std::ranges::copy(x, finals->x.row(finals->endings.size()).begin());
        finals->endings.push_back(record->ending.value_or(Ending::Budget));
        finals->measurements.push_back(std::ssize(record->values));
        finals->nmse.push_back(nmseOf(plan, *record, x));
        finals->loss.push_back(hasNoAnswer(*record) ? worstValue(plan) : record->estimate.value);
    }
    return finals;
}

} // namespace

SnapshotPointer snapshotOf(const PlanPointer& plan, MeasuredRuns measured, double seconds)
{
    const auto snapshot = std::make_shared<Snapshot>(
        Snapshot{.plan = plan, .seconds = seconds, .finished = measured.whyNotContinued.empty()});
    auto wanted = static_cast<double>(measured.taken);
    for (std::size_t i = 0; i < plan->methods.size(); ++i) {
        const MethodConfig& config = plan->methods[i].config;
        snapshot->methods.push_back(progressOf(*plan, config, measured.records[i]));
        for (const auto& record : measured.records[i]) {
            snapshot->finished = snapshot->finished && record->ending;
            wanted += record->ending ? 0
                                     : static_cast<double>(std::max<std::int64_t>(
                                           config.budget - record->spent(), 1));
        }
    }
    snapshot->fraction = snapshot->finished ? 1 : static_cast<double>(measured.taken) / wanted;
    if (measured.taken > measured.fromLog)
        measured.secondsLeft = seconds * (wanted - static_cast<double>(measured.taken)) /
                               static_cast<double>(measured.taken - measured.fromLog);
    for (std::size_t i = 0; snapshot->finished && i < plan->methods.size(); ++i)
        snapshot->methods[i].finals = finalsOf(*plan, measured.records[i]);
    snapshot->measured = std::make_shared<MeasuredRuns>(std::move(measured));
    if (snapshot->finished)
        snapshot->summaries = summarise(*snapshot);
    return snapshot;
}

} // namespace perturblab
