#include "core/engine/batch.h"

#include "core/base/parallel.h"

namespace perturblab {

Batch::Batch(const Recipe& recipe, const Cohort& cohort)
    : recipe_(&recipe), cohort_(cohort), meter_(*recipe.landscape, recipe.method, cohort),
      estimator_(makeEstimator(recipe, cohort)), stepSizes_(recipe, cohort),
      x_(cohort.packs(), recipe.landscape->dimension, undefined), estimate_(x_),
      squaredNorms_(cohort.packs()), undone_(cohort.packs()), accepted_(cohort.packs()),
      measured_(cohort.packs()), averagingStart_(std::numeric_limits<std::int64_t>::max()),
      live_(cohort.packs()), running_(cohort.count), endings_(cohort.count, Ending::Budget),
      lastIteration_(cohort.count)
{
    for (std::size_t k = 0; k < cohort.count; ++k) {
        x_.setPoint(k, recipe.landscape->start);
        live_[k / lanes][k % lanes] = 1;
    }
    if (recipe.method.direction != "gradient")
        frame_.emplace(recipe, cohort);
    if (const std::optional<double> fraction = recipe.method.averageFrom) {
        averagingStart_ =
            static_cast<std::int64_t>(*fraction * static_cast<double>(recipe.iterations) + 1e-6);
        average_ = Block(x_.packs(), x_.dimension());
    }
}

void Batch::step(StepTrace* trace)
{
    const auto n = static_cast<double>(n_++);
    const double c = recipe_->schedule.probeAt(n);
    const std::int64_t switchesBefore = trace == nullptr ? 0 : switches(0);
    if (n == 0 && recipe_->method.blocking) {
        meter_.beginStep(nullptr);
        meter_.measureAt(x_, accepted_);
    }
    meter_.beginStep(trace);
    estimator_(x_, c, meter_, estimate_);
    const Packs& a = stepSizes_.next(n, estimate_);
    if (recipe_->method.blocking)
        before_ = x_;
    move(a, frame_ ? frame_->next(n, estimate_) : estimate_);
    if (recipe_->method.blocking)
        undoIfWorse(trace);
    retireDiverged(c);
    if (n_ > averagingStart_)
        average();

    if (trace != nullptr) {
        trace->estimate = estimate_.point(0);
        trace->a = a[0][0];
        trace->c = recipe_->algorithm->probes() ? meter_.width()[0][0] : 0;
        trace->switched = switches(0) > switchesBefore;
    }
}

void Batch::advanceTo(std::int64_t iteration, const std::stop_token& stop)
{
    while (n_ < iteration && running_ > 0) {
        throwIfStopped(stop);
        step();
    }
    if (running_ == 0) {
        n_ = std::max(n_, iteration);
        average_ = x_;
    }
}

void Batch::move(const Packs& a, const Block& ascent)
{
    const VectorView lower = recipe_->landscape->lower;
    const VectorView upper = recipe_->landscape->upper;
    forEachPack(x_.packs(), [&, lower, upper](std::size_t k) {
        const Pack size = a[k];
        const PackView g = ascent[k];
        const PackRow x = x_[k];
        Pack squaredNorm{};
        for (std::size_t i = 0; i < x.size(); ++i) {
            const Pack moved = clip(x[i] - size * g[i], broadcast(lower[i]), broadcast(upper[i]));
            squaredNorm += moved * moved;
            x[i] = moved;
        }
        squaredNorms_[k] = squaredNorm;
    });
}

void Batch::undoIfWorse(StepTrace* trace)
{
    meter_.measureAt(x_, measured_);
    const double allowed = *recipe_->method.blocking;
    if (trace != nullptr)
        trace->undone = measured_[0][0] > accepted_[0][0] + allowed;
    forEachPack(x_.packs(), [&](std::size_t k) {
        const Mask worse = measured_[k] > accepted_[k] + allowed;
        undone_[k] += worse ? broadcast(1) : Pack{};
        accepted_[k] = worse ? accepted_[k] : measured_[k];
        for (std::size_t i = 0; i < x_.dimension(); ++i)
            x_[k][i] = worse ? before_[k][i] : x_[k][i];
        squaredNorms_[k] = dot(x_[k], x_[k]);
    });
}

double Batch::runawayDistance(double c) const
{
    if (!recipe_->algorithm->probes())
        return infinity;
    // While a digit of the probes is left, a run can still come back. At the end it must have
    // three.
    const double lost = (n_ < recipe_->iterations ? 0x1p53 : 1e13) * c * recipe_->probeLength;
    return std::max(
        lost, 1e3 * std::max(recipe_->landscape->size, recipe_->schedule.c * recipe_->probeLength));
}

void Batch::retireDiverged(double c)
{
    const Packs& magnitudes = meter_.magnitudes();
    const double far = std::pow(runawayDistance(c), 2);
    Mask anyFailed{};
    forEachPack(x_.packs(), [&](std::size_t k) {
        anyFailed |= (live_[k] != 0) & ~((magnitudes[k] < infinity) & (squaredNorms_[k] < far));
    });
    if ((anyFailed[0] | anyFailed[1] | anyFailed[2] | anyFailed[3]) == 0)
        return;
    for (std::size_t k = 0; k < cohort_.count; ++k) {
        const bool finite = std::isfinite(laneOf(magnitudes, k) + laneOf(squaredNorms_, k));
        if (endings_[k] != Ending::Budget || (finite && laneOf(squaredNorms_, k) < far))
            continue;
        endings_[k] = finite ? Ending::Runaway
                             : (meter_.metUndefined(k) ? Ending::Undefined : Ending::Overflow);
        lastIteration_[k] = n_;
        --running_;
        live_[k / lanes][k % lanes] = 0;
        for (Pack& coordinate : x_[k / lanes])
            coordinate[k % lanes] = undefined;
    }
}

void Batch::average()
{
    const double share = 1 / static_cast<double>(n_ - averagingStart_);
    const PackRow mean = average_.all();
    const PackView x = x_.all();
    forEachPack(mean.size(), [=](std::size_t i) { mean[i] += share * (x[i] - mean[i]); });
}

Ending Batch::ending(std::size_t replication) const
{
    const bool stalled = n_ > 0 && laneOf(undone_, replication) >= 0.9 * static_cast<double>(n_);
    return endings_[replication] == Ending::Budget && stalled ? Ending::Stalled
                                                              : endings_[replication];
}

std::int64_t Batch::measurements(std::size_t replication) const
{
    return recipe_->measurementsAt(
        endings_[replication] == Ending::Budget ? n_ : lastIteration_[replication]);
}

} // namespace perturblab
