#include "core/engine/simulation.h"

#include "core/base/parallel.h"
#include "core/engine/summary.h"

#include <chrono>
#include <mutex>

namespace perturblab {
namespace {

using Clock = std::chrono::steady_clock;
constexpr double roundSeconds = 0.025;
constexpr std::size_t valuesPerRound = 200'000; // For each method; bounds the buffers.

double secondsSince(Clock::time_point start)
{
    return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Cohorts small enough for the first-level cache and for a prompt stop, and numerous enough to
/// share evenly among the threads. A run with nothing random in it needs only one replication.
std::vector<Cohort> cohortsFor(const Recipe& recipe, std::int64_t seed, std::size_t replications,
                               std::size_t threads)
{
    const std::size_t count = recipe.isRandom() ? replications : 1;
    const std::size_t packs = packsFor(count);
    const auto largest = static_cast<std::size_t>(std::clamp(4000 / recipe.work(), 1.0, 16.0));
    const std::size_t rounds = (packs + largest * threads - 1) / (largest * threads);
    const std::size_t size = lanes * ((packs + rounds * threads - 1) / (rounds * threads));
    std::vector<Cohort> cohorts;
    for (std::size_t first = 0; first < count; first += size)
        cohorts.push_back({seed, first, std::min(size, count - first)});
    return cohorts;
}

/// With few batches a thread would wait for one in use, and with many the tasks are short enough.
std::size_t legsFor(std::size_t batches, std::size_t threads)
{
    return threads > 1 && batches > threads && batches < 32 * threads ? 8 : 1;
}

enum class Metric : std::uint8_t { Nmse, Loss };

/// One value for each replication of the batch, at the cohort's place in `values`.
void measureBatch(const Batch& batch, const Landscape& landscape, Metric metric, double origin,
                  std::span<double> values)
{
    thread_local Packs packed;
    const Cohort& cohort = batch.cohort();
    packed.resize(cohort.packs());
    if (metric == Metric::Nmse)
        landscape.nmse(batch.reported(), packed);
    else
        landscape.loss->evaluate(batch.reported(), packed);
    for (std::size_t k = 0; k < cohort.count; ++k) {
        const double value = laneOf(packed, k);
        const bool lost =
            metric == Metric::Loss && (hasDiverged(batch.ending(k)) || !std::isfinite(value));
        values[cohort.first + k] = lost ? infinity : value - origin;
    }
}

/// One method's batches and checkpoints. A round has two phases, each safe to run in parallel:
/// advance() for every leg, then summarise() for every checkpoint that the round passed.
class MethodRun {
public:
    MethodRun(const Plan& plan, const Recipe& recipe, const SimulationOptions& options)
        : recipe_(recipe), options_(options), replications_(plan.replications()),
          cohorts_(cohortsFor(recipe, plan.experiment.seed, replications_,
                              threadCount(options.threads))),
          batches_(cohorts_.size()), inUse_(cohorts_.size()),
          legs_(legsFor(cohorts_.size(), threadCount(options.threads))),
          simulated_(cohorts_.back().first + cohorts_.back().count),
          followed_(std::min(options.followed, simulated_ - 1)),
          curve_(std::make_shared<std::vector<Checkpoint>>()),
          nmse_(std::clamp<std::size_t>(valuesPerRound / simulated_, 1, 256), simulated_),
          gaps_(options.gaps ? nmse_.rows : 0, simulated_)
    {
        for (const std::int64_t iteration : checkpointsFor(recipe.iterations))
            curve_->push_back(
                {.iteration = iteration, .measurements = recipe.measurementsAt(iteration)});
    }

    /// A batch goes through a round in legs, so that the last task keeps other threads waiting
    /// less.
    std::size_t legCount() const { return batches_.size() * legs_; }
    std::size_t newCheckpoints() const { return reached_ - done_; }

    /// The furthest that a round can go, in measurements, before the buffers are full.
    std::int64_t horizon() const
    {
        const std::size_t beyond = reached_ + nmse_.rows;
        return beyond < curve_->size() ? (*curve_)[beyond].measurements - 1
                                       : std::numeric_limits<std::int64_t>::max();
    }

    void beginRound(std::int64_t measurements)
    {
        origin_ = target_;
        target_ = recipe_.iterationAt(measurements);
        recorded_.assign(batches_.size(), reached_);
        done_ = reached_;
        for (; reached_ < curve_->size() && (*curve_)[reached_].iteration <= target_; ++reached_)
            if (options_.cloudPlane)
                (*curve_)[reached_].cloud.resize(std::min(simulated_, largestCloud));
    }

    void advance(std::size_t leg)
    {
        const std::size_t index = leg % batches_.size();
        const auto legsDone = static_cast<std::int64_t>(leg / batches_.size() + 1);
        const std::int64_t end =
            origin_ + (target_ - origin_) * legsDone / static_cast<std::int64_t>(legs_);
        const std::scoped_lock lock(inUse_[index]);
        throwIfStopped(options_.stop);
        if (!batches_[index])
            batches_[index] = std::make_unique<Batch>(recipe_, cohorts_[index]);
        Batch& batch = *batches_[index];
        for (std::size_t& k = recorded_[index]; k < reached_ && (*curve_)[k].iteration <= end;
             ++k) {
            batch.advanceTo((*curve_)[k].iteration, options_.stop);
            record(batch, k);
        }
        batch.advanceTo(end, options_.stop);
    }

    void summarise(std::size_t row)
    {
        throwIfStopped(options_.stop);
        Checkpoint& checkpoint = (*curve_)[done_ + row];
        checkpoint.nmse = spreadOver(nmse_.row(row));
        if (options_.gaps)
            checkpoint.gap = spreadOver(gaps_.row(row));
    }

    MethodProgress progress() const { return {{curve_->data(), reached_}, curve_, nullptr}; }

    /// Frees each batch once it has been read.
    std::shared_ptr<const Finals> finish()
    {
        const Landscape& landscape = *recipe_.landscape;
        auto finals = std::make_shared<Finals>();
        finals->nmse.resize(simulated_);
        finals->loss.resize(simulated_);
        finals->x.columns = landscape.dimension;
        finals->x.rows = replications_;
        finals->x.values.reserve(replications_ * landscape.dimension);
        const std::size_t copies = replications_ / simulated_;
        for (std::unique_ptr<Batch>& batch : batches_) {
            throwIfStopped(options_.stop);
            measureBatch(*batch, landscape, Metric::Nmse, 0, finals->nmse);
            measureBatch(*batch, landscape, Metric::Loss, 0, finals->loss);
            for (std::size_t k = 0; k < batch->cohort().count * copies; ++k) {
                const Vector x = batch->reported().point(k / copies);
                finals->x.values.insert(finals->x.values.end(), x.begin(), x.end());
                finals->endings.push_back(batch->ending(k / copies));
                finals->measurements.push_back(batch->measurements(k / copies));
            }
            batch.reset();
        }
        finals->nmse.resize(replications_, finals->nmse[0]);
        finals->loss.resize(replications_, finals->loss[0]);
        return finals;
    }

private:
    void record(const Batch& batch, std::size_t index)
    {
        const Landscape& landscape = *recipe_.landscape;
        const Cohort& cohort = batch.cohort();
        Checkpoint& checkpoint = (*curve_)[index];
        measureBatch(batch, landscape, Metric::Nmse, 0, nmse_.row(index - done_));
        if (options_.gaps)
            measureBatch(batch, landscape, Metric::Loss, landscape.minimum,
                         gaps_.row(index - done_));
        if (followed_ >= cohort.first && followed_ < cohort.first + cohort.count) {
            checkpoint.x = batch.reported().point(followed_ - cohort.first);
            checkpoint.switches = batch.switches(followed_ - cohort.first);
        }
        if (cohort.first < checkpoint.cloud.size())
            recordCloud(batch.reported(), std::span(checkpoint.cloud).subspan(cohort.first),
                        cohort.count);
    }

    void recordCloud(const Block& points, std::span<CloudPoint> cloud, std::size_t count) const
    {
        const Plane& plane = *options_.cloudPlane;
        count = std::min(count, cloud.size());
        forEachPack(packsFor(count), [&](std::size_t k) {
            Pack s{};
            Pack t{};
            for (std::size_t i = 0; i < points.dimension(); ++i) {
                s += (points[k][i] - plane.through[i]) * plane.u[i];
                t += (points[k][i] - plane.through[i]) * plane.v[i];
            }
            for (std::size_t lane = 0; lane < lanes && k * lanes + lane < count; ++lane)
                cloud[k * lanes + lane] = {static_cast<float>(s[lane]),
                                           static_cast<float>(t[lane])};
        });
    }

    Spread spreadOver(std::span<double> values) const
    {
        Spread spread = spreadOf(values);
        if (simulated_ < replications_ && std::isfinite(spread.mean))
            spread.sd = 0;
        return spread;
    }

    const Recipe& recipe_;
    const SimulationOptions& options_;
    std::size_t replications_;
    std::vector<Cohort> cohorts_;
    std::vector<std::unique_ptr<Batch>> batches_;
    std::vector<std::mutex> inUse_;
    std::vector<std::size_t> recorded_; ///< For each batch, its next checkpoint.
    std::size_t legs_;
    std::size_t simulated_;
    std::size_t followed_;
    std::shared_ptr<std::vector<Checkpoint>> curve_;
    Matrix nmse_; ///< One row for each checkpoint of the round.
    Matrix gaps_;
    std::size_t done_ = 0;
    std::size_t reached_ = 0;
    std::int64_t origin_ = 0;
    std::int64_t target_ = 0;
};

/// Calls `phase` for each of the `count` items of every run, in parallel.
void runPhase(std::vector<MethodRun>& runs, std::size_t threads,
              std::size_t (MethodRun::*count)() const, void (MethodRun::*phase)(std::size_t))
{
    std::vector<std::pair<MethodRun*, std::size_t>> tasks;
    for (MethodRun& run : runs)
        for (std::size_t i = 0; i < (run.*count)(); ++i)
            tasks.emplace_back(&run, i);
    parallelFor(tasks.size(), threads,
                [&](std::size_t i) { (tasks[i].first->*phase)(tasks[i].second); });
}

} // namespace

SnapshotPointer simulate(const PlanPointer& plan, const SimulationOptions& options)
{
    const Clock::time_point started = Clock::now();
    const std::size_t threads = threadCount(options.threads);
    const std::int64_t budget = plan->experiment.budget;
    std::vector<MethodRun> runs;
    double workPerMeasurement = 1;
    for (const PlannedMethod& method : plan->methods) {
        runs.emplace_back(*plan, method.recipe, options);
        workPerMeasurement += method.recipe.work() / static_cast<double>(method.recipe.cost) *
                              static_cast<double>(plan->replications());
    }
    const auto snapshotAt = [&](std::int64_t measurements) {
        auto snapshot = std::make_shared<Snapshot>(
            Snapshot{.plan = plan,
                     .cloudPlane = options.cloudPlane,
                     .followed = options.followed,
                     .fraction = static_cast<double>(measurements) / static_cast<double>(budget),
                     .seconds = secondsSince(started)});
        for (const MethodRun& run : runs)
            snapshot->methods.push_back(run.progress());
        return snapshot;
    };

    // The length of a round follows the clock. It decides when results are seen, never their value.
    double stride = 2e7 / workPerMeasurement;
    Clock::time_point published = started;
    for (std::int64_t reached = -1; reached < budget;) {
        const Clock::time_point roundStarted = Clock::now();
        std::int64_t target = std::min(budget, reached + 1 + static_cast<std::int64_t>(stride));
        for (const MethodRun& run : runs)
            target = std::min(target, run.horizon());
        for (MethodRun& run : runs)
            run.beginRound(target);
        runPhase(runs, threads, &MethodRun::legCount, &MethodRun::advance);
        runPhase(runs, threads, &MethodRun::newCheckpoints, &MethodRun::summarise);
        stride = static_cast<double>(target - reached) *
                 std::min(4.0, roundSeconds / std::max(secondsSince(roundStarted), 1e-6));
        reached = target;
        if (options.observer && reached < budget &&
            secondsSince(published) >= options.secondsBetweenSnapshots) {
            options.observer(snapshotAt(reached));
            published = Clock::now();
        }
    }
    const std::shared_ptr<Snapshot> last = snapshotAt(budget);
    for (std::size_t i = 0; i < runs.size(); ++i)
        last->methods[i].finals = runs[i].finish();
    last->finished = true;
    last->summaries = summarise(*last);
    last->optimumDoubt = optimumDoubt(*last);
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

double estimatedMemory(const Experiment& experiment)
{
    const auto p = static_cast<double>(experiment.problem.dimension);
    const auto replications = static_cast<double>(experiment.replications);
    double numbers = 0;
    for (const Method& method : experiment.methods) {
        const Family family = lookUp(algorithmCatalogue(), method.algorithm, "algorithm").family;
        // The iterate, the probe, the point measured and the estimate; then what options keep.
        double vectors = family == Family::SecondOrder ? 7 + 2 * p : 4;
        for (const bool keepsOne :
             {method.algorithm != "rdkw" && !method.sequence.empty() &&
                  method.sequence != "bernoulli",
              method.step != "standard", method.resamples > 1, method.blocking.has_value(),
              method.averageFrom.has_value(), method.probeInside})
            vectors += keepsOne ? 1 : 0;
        vectors += method.direction == "gradient" ? 0 : 2;
        const double cloud = std::min<double>(replications, largestCloud);
        numbers +=
            replications * (vectors * p + 100) + mostCheckpoints * (p + cloud) + 2 * valuesPerRound;
    }
    return 8 * (numbers + replications * p);
}

Vector finalErrors(const Recipe& recipe, std::int64_t seed, std::size_t replications,
                   std::size_t threads, const std::stop_token& stop)
{
    const Landscape& landscape = *recipe.landscape;
    const std::vector<Cohort> cohorts = cohortsFor(recipe, seed, replications, threads);
    Vector errors(replications);
    parallelFor(cohorts.size(), threads, [&](std::size_t i) {
        Batch batch(recipe, cohorts[i]);
        batch.advanceTo(recipe.iterations, stop);
        measureBatch(batch, landscape, landscape.hasOptimum() ? Metric::Nmse : Metric::Loss, 0,
                     errors);
    });
    if (!recipe.isRandom())
        std::ranges::fill(errors, double{errors[0]});
    return errors;
}

} // namespace perturblab
