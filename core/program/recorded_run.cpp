#include "core/program/recorded_run.h"

#include "core/engine/simulation.h"
#include "core/problem/command.h"
#include "core/program/loss_estimate.h"

namespace perturblab {
namespace {

/// A program whose first or last measurements fail this many times in a row is taken to be broken,
/// and not merely undefined at those points.
constexpr std::size_t fatalFailureStreak = 20;

bool allFailed(VectorView values)
{
    return values.size() >= fatalFailureStreak &&
           std::ranges::all_of(values, [](double value) { return std::isnan(value); });
}

/// The median of about the last eighth of the values, at most 500, without the failures.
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
    : run_(plan, method, replication), replication_{plan.experiment.seed, replication},
      checkpoints_(checkpointsFor(run_.config().iterations))
{
    record_.points.columns = plan.dimension();
    recordProgress();
    beginRound();
}

bool RecordedRun::tell(std::int64_t number, double value)
{
    values_[number - requests_[0].number] = value;
    if (--awaited_ > 0)
        return false;
    for (std::size_t j = 0; j < requests_.size(); ++j) {
        record_.points.values.insert(record_.points.values.end(), requests_[j].x.begin(),
                                     requests_[j].x.end());
        ++record_.points.rows;
        record_.values.push_back(values_[j]);
        record_.seeds.push_back(requests_[j].seed);
    }
    run_.tell(values_);
    recordProgress();
    beginRound();
    return true;
}

void RecordedRun::recordProgress()
{
    published_ = nullptr;
    const MethodConfig& config = run_.config();
    const bool isBroken = allFailed(record_.values);
    if (isBroken || run_.hasDiverged()) {
        record_.ending =
            isBroken || run_.ending() == Ending::Undefined ? Ending::Failed : run_.ending();
        return;
    }
    record_.answer = run_.recommendation();
    if (run_.measurements() >= config.measurementsAt(checkpoints_[record_.marks.size()]))
        record_.marks.push_back({run_.measurements(), record_.answer, trendOf(record_.values)});
    const std::size_t streak = std::min(fatalFailureStreak, record_.values.size());
    if (run_.done())
        record_.ending =
            allFailed(VectorView(record_.values).last(streak)) ? Ending::Failed : run_.ending();
}

void RecordedRun::beginRound()
{
    requests_.clear();
    if (record_.ending)
        return;
    for (Vector& x : run_.ask()) {
        const std::int64_t number = run_.measurements() + std::ssize(requests_) + 1;
        if (!run_.config().method.sharedNoise || run_.drawsAnew(requests_.size()))
            seed_ = seedFor(replication_.seed, replication_.first, number);
        requests_.push_back({number, seed_, std::move(x)});
        if (!std::ranges::all_of(requests_.back().x, [](double v) { return std::isfinite(v); })) {
            const bool hasFailed =
                std::ranges::any_of(record_.values, [](double value) { return std::isnan(value); });
            // A point that is not finite is never sent to a program.
            record_.ending = hasFailed ? Ending::Failed : Ending::Overflow;
            requests_.clear();
            return;
        }
    }
    awaited_ = requests_.size();
    values_.assign(awaited_, undefined);
}

std::shared_ptr<const RunRecord> RecordedRun::record()
{
    if (!published_) {
        record_.estimate =
            estimateLoss(record_.points, record_.values, record_.seeds, record_.answer);
        published_ = std::make_shared<RunRecord>(record_);
    }
    return published_;
}

} // namespace perturblab
