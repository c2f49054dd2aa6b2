#include "core/theory/direction_error.h"

#include "core/base/parallel.h"
#include "core/base/spectrum.h"
#include "core/engine/statistics.h"

namespace perturblab {
namespace {

constexpr std::size_t largestNormBlock = 1000;

/// sum ← sum + share · (d rᵀ − I), within the window.
void addError(Matrix& sum, double share, VectorView r, VectorView d, const MatrixWindow& window)
{
    for (std::size_t i = 0; i < window.size; ++i) {
        const std::size_t row = window.firstRow + i;
        addScaled(sum.row(i), share * d[row], r.subspan(window.firstColumn, window.size));
        if (row >= window.firstColumn && row < window.firstColumn + window.size)
            sum(i, row - window.firstColumn) -= share;
    }
}

} // namespace

bool hasDirections(const PlannedMethod& method)
{
    return method.config.scheme || (method.config.algorithm->learntCycle && method.truth);
}

MethodConfig directionStepsOf(MethodConfig config)
{
    if (config.algorithm->learntCycle) {
        config.iterations = config.length();
        config.cost = 1;
    }
    return config;
}

DirectionSum::DirectionSum(const PlannedMethod& method, const Cohort& replication,
                           const MatrixWindow& window)
    : last_{Vector(method.config.domain->dimension), Vector(method.config.domain->dimension)},
      resamples_(method.config.method.resamples), window_(window), sum_(window.size, window.size)
{
    if (method.config.scheme)
        directions_.emplace(*method.config.scheme, replication);
    else
        run_.emplace(method, replication);
}

void DirectionSum::advanceTo(std::int64_t iteration, const std::stop_token& stop)
{
    for (; n_ < iteration; ++n_) {
        throwIfStopped(stop);
        for (std::int64_t sample = 0; directions_ && sample < resamples_; ++sample) {
            directions_->next();
            add({directions_->probe().point(0), directions_->move().point(0)},
                1 / static_cast<double>(resamples_));
        }
        if (run_ && run_->time() <= n_) {
            StepTrace trace{.wantsEllipse = false};
            run_->advanceTo(n_ + 1, stop, &trace);
            learnt_ = std::move(trace.learntDirections);
            learntFrom_ = n_;
        }
        const auto k = static_cast<std::size_t>(n_ - learntFrom_);
        const bool completesPair = k < learnt_.size() && !learnt_[k].empty();
        if (completesPair)
            add({learnt_[k], learnt_[k]}, 1);
        terms_ += directions_ || completesPair ? 1 : 0;
    }
}

void DirectionSum::add(DirectionPair pair, double share)
{
    last_ = std::move(pair);
    addError(sum_, share, last_.probe, last_.move, window_);
}

void DirectionSum::clear()
{
    std::ranges::fill(sum_.values, 0);
}

DirectionReplay::DirectionReplay(const PlannedMethod& method, const Cohort& replication,
                                 const MatrixWindow& window)
    : window_(window),
      sums_(DirectionSum(method, replication, window), directionStepsOf(method.config).iterations),
      learnt_(!method.config.scheme)
{
}

DirectionError DirectionReplay::at(std::int64_t iteration, const std::stop_token& stop)
{
    DirectionSum state = sums_.at(iteration, stop);
    Matrix mean = state.sum();
    state.clear();
    state.advanceTo(iteration + 1, stop);
    mean.values = plusScaled(mean.values, 1, state.sum().values);
    for (double& entry : mean.values)
        entry /= static_cast<double>(std::max<std::int64_t>(state.terms(), 1));
    Matrix step = state.sum();
    if (learnt_ && state.terms() > 0) { // Between pairs of probes, show the last pair.
        step = Matrix(window_.size, window_.size);
        addError(step, 1, state.lastPair().probe, state.lastPair().move, window_);
    }
    return {iteration, window_, state.lastPair(), step, mean};
}

std::int64_t stepsOfRunningNorms(const PlannedMethod& method)
{
    const MethodConfig config = directionStepsOf(method.config);
    const std::size_t p = config.domain->dimension;
    const std::size_t block = std::min(p, largestNormBlock);
    const auto workPerStep = static_cast<std::int64_t>(block * block + 50 * p + 5000);
    return std::min(config.iterations, 500'000'000 / workPerStep / config.method.resamples);
}

RunningNorms runningNorms(const PlannedMethod& method, const Cohort& replication,
                          const std::stop_token& stop)
{
    RunningNorms result{.norms = {0},
                        .blockSize = std::min(method.config.domain->dimension, largestNormBlock)};
    const std::int64_t steps = stepsOfRunningNorms(method);
    DirectionSum sum(method, replication, {.size = result.blockSize});
    for (std::int64_t n = 1; n <= steps; ++n) {
        sum.advanceTo(n, stop);
        result.norms.push_back(norm(sum.sum().values));
    }
    return result;
}

SequenceSample sampleSequence(const DirectionScheme& scheme, const Cohort& replication,
                              const std::stop_token& stop)
{
    constexpr double mostRows = 128;
    constexpr std::size_t mostErrors = 32;
    const std::size_t p = scheme.dimension;
    const double period = scheme.period();
    const auto rows = static_cast<std::size_t>(scheme.isRandom() ? 24 : std::min(period, mostRows));
    const MatrixWindow window{.size = std::min<std::size_t>(p, 24)};
    SequenceSample drawn{.probes = Matrix(rows, p),
                         .moves = Matrix(rows, p),
                         .wholePeriod = static_cast<double>(rows) == period};
    Directions directions(scheme, replication);
    for (std::size_t k = 0; k < rows; ++k) {
        directions.next();
        std::ranges::copy(directions.probe().point(0), drawn.probes.row(k).begin());
        std::ranges::copy(directions.move().point(0), drawn.moves.row(k).begin());
        if (k < mostErrors)
            addError(drawn.errors.emplace_back(window.size, window.size), 1, drawn.probes.row(k),
                     drawn.moves.row(k), window);
    }
    if (p <= 200) {
        const Matrix mean = pairMeans(scheme, stop).moveProbe;
        if (std::isfinite(norm(mean.values)))
            drawn.eigenvalues = eigenvalues(mean);
    }
    return drawn;
}

MeanErrors meanErrors(const PlannedMethod& method, std::int64_t seed, std::size_t replications,
                      const std::stop_token& stop)
{
    const MethodConfig& config = method.config;
    const std::size_t p = config.domain->dimension;
    const double work =
        (static_cast<double>(p * p + 500) + (config.scheme ? 0 : config.workToSimulate)) *
        static_cast<double>(directionStepsOf(config).iterations * config.method.resamples);
    const std::size_t wanted = config.drawsNumbers() ? std::min<std::size_t>(replications, 50) : 1;
    MeanErrors errors{.replications = static_cast<std::size_t>(
                          std::clamp(3e8 / work, 1.0, static_cast<double>(wanted)))};
    std::vector<RunningNorms> sums;
    for (std::size_t k = 0; k < errors.replications; ++k)
        sums.push_back(runningNorms(method, {seed, k}, stop));
    errors.blockSize = sums[0].blockSize;

    const std::size_t last = sums[0].norms.size() - 1;
    const double period =
        config.scheme ? config.scheme->period()
                      : config.algorithm->learntCycle.value_or(LearntCycle()).firstLength(config);
    errors.cancels =
        period > 0 && period <= static_cast<double>(last) && method.conditions->identity();
    const auto normAt = [&](const RunningNorms& sum, std::size_t n) {
        const std::size_t window =
            std::min(n, errors.cancels ? static_cast<std::size_t>(period) : 2 + n / 16);
        const VectorView recent = VectorView(sum.norms).first(n + 1).last(window);
        return (errors.cancels ? std::ranges::max(recent)
                               : norm(recent) / std::sqrt(static_cast<double>(window))) /
               static_cast<double>(n);
    };
    if (method.conditions && std::isnan(method.conditions->identityError))
        errors.singleRuns.resize(std::min<std::size_t>(sums.size(), 3));
    for (std::size_t n = 1; n <= last; n = n == last ? n + 1 : std::min(last, n + 1 + n / 25)) {
        Vector values;
        for (const RunningNorms& sum : sums)
            values.push_back(normAt(sum, n));
        for (std::size_t k = 0; k < errors.singleRuns.size(); ++k)
            errors.singleRuns[k].push_back(sums[k].norms[n] / static_cast<double>(n));
        const Statistics spread = statisticsOf(values);
        errors.steps.push_back(static_cast<double>(n));
        errors.median.push_back(spread.median);
        errors.low.push_back(spread.q10);
        errors.high.push_back(spread.q90);
    }
    return errors;
}

Vector meanMove(const DirectionScheme& scheme, const Cohort& replication, std::int64_t steps,
                const std::stop_token& stop)
{
    const auto count = scheme.isRandom()
                           ? steps
                           : std::llround(std::min(scheme.period(), static_cast<double>(steps)));
    Directions directions(scheme, replication);
    Vector sum(scheme.dimension);
    for (std::int64_t n = 0; n < count; ++n) {
        throwIfStopped(stop);
        directions.next();
        addScaled(sum, 1, directions.move().point(0));
    }
    return scaled(1 / static_cast<double>(count), sum);
}

} // namespace perturblab
