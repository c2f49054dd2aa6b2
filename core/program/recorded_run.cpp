#include "core/program/recorded_run.h"

#include "core/engine/simulation.h"
#include "core/problem/command.h"
#include "core/program/loss_estimate.h"

namespace perturblab {
namespace {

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

/// Functions such as pow round differently on other processors. A method that is given the logged
/// values then stays this close to the logged points. A coordinate near 0 has the rounding error of
/// the larger numbers that it came from, so `earlier` points set the scale too.
bool agreeToRounding(VectorView x, VectorView logged, const Matrix& earlier)
{
    for (std::size_t i = 0; i < x.size(); ++i) {
        const double scale = 1e9 * std::abs(x[i] - logged[i]);
        bool agrees = scale <= std::abs(logged[i]);
        for (std::size_t k = 0; k < earlier.rows && !agrees; ++k)
            agrees = scale <= std::abs(earlier(k, i));
        if (!agrees)
            return false;
    }
    return true;
}

std::shared_ptr<const RunRecord> withStartAsAnswer(const std::shared_ptr<const RunRecord>& searched)
{
    const auto record = std::make_shared<RunRecord>(*searched);
    record->rejected = searched;
    record->answer = record->start();
    record->atAnswer = record->atStart;
    estimateLossAtAnswer(*record);
    return record;
}

} // namespace

RecordedRun::RecordedRun(const Plan& plan, std::size_t method, std::size_t replication,
                         LoggedRun logged)
    : run_(plan, method, replication), replication_{plan.experiment.seed, replication},
      maximises_(plan.experiment.problem.maximise), logged_(std::move(logged.search)),
      confirmer_(plan.experiment.budget, replication_, std::move(logged.confirmations)),
      checkpoints_(checkpointsFor(run_.config().iterations))
{
    record_.points.columns = plan.dimension();
    recordProgress();
    advance();
}

bool RecordedRun::tell(std::size_t place, double value)
{
    Measurement& measurement = round_[place];
    measurement.value = value;
    std::erase(awaited_, place);
    if (measurement.purpose != Purpose::Search) {
        confirmer_.add(measurement);
        published_ = nullptr;
    }
    if (!awaited_.empty())
        return false;
    if (measurement.purpose == Purpose::Search)
        endSearchRound();
    advance();
    return true;
}

/// Goes on until it needs a value that the log does not have.
void RecordedRun::advance()
{
    while (awaited_.empty() && !record_.ending && firstMismatch_ == 0) {
        round_.clear();
        if (!searchGoesOn())
            confirmer_.judgeNoise(record_); // A deterministic program leaves more for the search.
        if (searchGoesOn())
            beginSearchRound();
        else
            beginConfirmationRound();
    }
    if (awaited_.empty())
        round_.clear();
}

bool RecordedRun::searchGoesOn() const
{
    if (run_.done())
        return false;
    const MethodConfig& config = run_.config();
    const std::int64_t length = run_.measurements();
    const std::int64_t steps = config.iterationAt(length);
    if (steps == 0 || length != config.measurementsAt(steps) ||
        length + config.cost + confirmer_.reserveAfter(length) <= config.budget)
        return true;
    // If the log already holds the next step, take it, unless the search was confirmed here.
    return logged_.contains(length + config.cost) && !confirmer_.hasAnyAfter(length);
}

bool RecordedRun::isLoggedBeyond(std::int64_t length) const
{
    return logged_.upper_bound(length) != logged_.end();
}

void RecordedRun::beginSearchRound()
{
    for (Vector& x : run_.ask()) {
        const std::int64_t number = run_.measurements() + std::ssize(round_) + 1;
        if (!run_.config().method.sharedNoise || run_.drawsAnew(round_.size()))
            seed_ = seedFor(replication_.seed, replication_.first, number);
        if (!std::ranges::all_of(x, [](double v) { return std::isfinite(v); })) {
            // A point that is not finite is never sent to a program.
            record_.ending = failuresIn(record_.values) > 0 ? Ending::Failed : Ending::Overflow;
            published_ = nullptr;
            awaited_.clear();
            return;
        }
        const auto entry = logged_.find(number);
        if (entry == logged_.end()) {
            awaited_.push_back(round_.size());
            round_.push_back({Purpose::Search, number, seed_, std::move(x)});
        } else if (entry->second.seed == seed_ &&
                   agreeToRounding(x, entry->second.x, record_.points)) {
            round_.push_back(entry->second);
        } else {
            showLogInstead(number);
            return;
        }
    }
    if (awaited_.empty())
        endSearchRound();
    else if (isLoggedBeyond(round_.back().number)) // A line of this round has been lost.
        showLogInstead(round_[awaited_[0]].number);
}

void RecordedRun::endSearchRound()
{
    Vector values;
    for (const Measurement& measurement : round_) {
        addToRecord(measurement);
        values.push_back(measurement.value);
    }
    run_.tell(values);
    recordProgress();
    if (record_.ending && isLoggedBeyond(run_.measurements()))
        showLogInstead(run_.measurements() + 1);
}

void RecordedRun::beginConfirmationRound()
{
    const std::int64_t length = run_.measurements();
    // Under a budget that is smaller than the log's, nothing new is measured.
    if (!isLoggedBeyond(length + run_.config().cost - 1))
        round_ = confirmer_.missingFor(record_);
    for (std::size_t place = 0; place < round_.size(); ++place)
        awaited_.push_back(place);
    if (!round_.empty())
        return;
    if (record_.marks.back().measurements < length)
        record_.marks.push_back({length, record_.answer, trendOf(record_.values)});
    record_.ending = run_.ending();
    published_ = nullptr;
}

void RecordedRun::recordProgress()
{
    published_ = nullptr;
    if (run_.hasDiverged()) {
        record_.ending = run_.ending() == Ending::Undefined ? Ending::Failed : run_.ending();
        return;
    }
    record_.answer = run_.recommendation();
    if (run_.measurements() >= run_.config().measurementsAt(checkpoints_[record_.marks.size()]))
        record_.marks.push_back({run_.measurements(), record_.answer, trendOf(record_.values)});
}

void RecordedRun::addToRecord(const Measurement& measurement)
{
    record_.points.appendRow(measurement.x);
    record_.values.push_back(measurement.value);
    record_.seeds.push_back(measurement.seed);
}

void RecordedRun::showLogInstead(std::int64_t mismatch)
{
    firstMismatch_ = mismatch;
    awaited_.clear();
    record_.ending.reset();
    record_.source = EstimateSource::BestValue;
    double& best = record_.estimate.value = undefined;
    for (const auto& [number, measurement] : logged_) {
        if (number > run_.measurements())
            addToRecord(measurement);
        const double value = measurement.value;
        if (std::isnan(best) || (maximises_ ? value > best : value < best)) {
            best = value;
            record_.answer = measurement.x;
        }
    }
    record_.marks.push_back({std::ssize(record_.values), record_.answer, trendOf(record_.values)});
    published_ = std::make_shared<RunRecord>(record_);
}

std::shared_ptr<const RunRecord> RecordedRun::record()
{
    if (!published_) {
        confirmer_.describe(record_);
        estimateLossAtAnswer(record_);
        published_ = std::make_shared<RunRecord>(record_);
        if (improvementOf(record_, maximises_).interval.high < 0)
            published_ = withStartAsAnswer(published_);
    }
    return published_;
}

std::pair<std::int64_t, std::int64_t> RecordedRun::countTakenAndFailed()
{
    std::int64_t taken = record()->spent();
    std::int64_t failed = failuresIn(record_.values) + confirmer_.failuresFor(record_);
    for (std::size_t place = 0; place < round_.size(); ++place) {
        if (round_[place].purpose == Purpose::Search && std::ranges::count(awaited_, place) == 0) {
            ++taken;
            failed += std::isnan(round_[place].value) ? 1 : 0;
        }
    }
    return {taken, failed};
}

} // namespace perturblab
