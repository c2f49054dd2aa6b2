#include "core/program/recorded_run.h"

#include "core/engine/simulation.h"
#include "core/problem/command.h"

namespace perturblab {
namespace {

/// A program that fails this often in a row, at first or at last, is broken and not merely
/// undefined there.
constexpr std::size_t longestStreak = 20;

bool allFailed(VectorView values)
{
    return values.size() >= longestStreak &&
           std::ranges::all_of(values, [](double value) { return std::isnan(value); });
}

double trendOf(VectorView values)
{
    const VectorView recent =
        values.last(std::min({values.size(), 4 + values.size() / 8, std::size_t{500}}));
    Vector defined;
    std::ranges::copy_if(recent, std::back_inserter(defined),
                         [](double value) { return !std::isnan(value); });
    return defined.empty() ? undefined : quantile(defined, 0.5);
}

} // namespace

RecordedRun::RecordedRun(const Plan& plan, std::size_t method, std::size_t replication)
    : plan_(plan), batch_(plan.methods[method].config, {plan.experiment.seed, replication}),
      checkpoints_(checkpointsFor(batch_.config().iterations))
{
    record_.points.columns = plan.landscape->dimension;
    mark();
    ask();
}

bool RecordedRun::tell(std::int64_t number, double value)
{
    values_[number - requests_[0].number] = value;
    if (--awaited_ > 0)
        return false;
    for (std::size_t j = 0; j < requests_.size(); ++j) {
        round_->probes()[j].values[0][0] =
            plan_.experiment.problem.maximise ? -values_[j] : values_[j];
        record_.points.values.insert(record_.points.values.end(), requests_[j].x.begin(),
                                     requests_[j].x.end());
        ++record_.points.rows;
        record_.values.push_back(values_[j]);
        record_.seeds.push_back(requests_[j].seed);
    }
    batch_.tell();
    mark();
    ask();
    return true;
}

void RecordedRun::mark()
{
    shared_ = nullptr;
    const MethodConfig& config = batch_.config();
    const bool isBroken = allFailed(record_.values);
    if (isBroken || batch_.state().running() == 0) {
        record_.ending = isBroken || batch_.state().ending(0) == Ending::Undefined
                             ? Ending::Failed
                             : batch_.state().ending(0);
        return;
    }
    record_.answer = config.domain->toUserUnits(batch_.state().recommendation().point(0));
    if (batch_.time() >= config.measurementsAt(checkpoints_[record_.marks.size()]))
        record_.marks.push_back({batch_.time(), record_.answer, trendOf(record_.values)});
    if (batch_.time() >= config.length())
        record_.ending =
            allFailed(
                VectorView(record_.values).last(std::min(longestStreak, record_.values.size())))
                ? Ending::Failed
                : batch_.state().ending(0);
}

void RecordedRun::ask()
{
    requests_.clear();
    if (record_.ending)
        return;
    round_ = &batch_.ask();
    for (const Probe& probe : round_->probes()) {
        const std::int64_t number = batch_.time() + std::ssize(requests_) + 1;
        if (!batch_.config().method.sharedNoise || (requests_.empty() && round_->opensStep))
            stepSeed_ = seedFor(plan_.experiment.seed, batch_.cohort().first, number);
        requests_.push_back(
            {number, stepSeed_, batch_.config().domain->toUserUnits(probe.points.point(0))});
        if (!std::ranges::all_of(requests_.back().x, [](double x) { return std::isfinite(x); })) {
            const bool hasFailed =
                std::ranges::any_of(record_.values, [](double value) { return std::isnan(value); });
            record_.ending =
                hasFailed ? Ending::Failed : Ending::Overflow; // No program is sent such a point.
            requests_.clear();
            return;
        }
    }
    awaited_ = requests_.size();
    values_.assign(awaited_, undefined);
}

std::shared_ptr<const RunRecord> RecordedRun::record()
{
    if (!shared_) {
        record_.estimate =
            estimateLoss(record_.points, record_.values, record_.seeds, record_.answer);
        shared_ = std::make_shared<RunRecord>(record_);
    }
    return shared_;
}

} // namespace perturblab
