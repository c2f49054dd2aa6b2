#include "core/method/batch.h"

#include "core/base/parallel.h"

namespace perturblab {

Batch::Batch(const Recipe& recipe, const Cohort& cohort)
    : recipe_(&recipe), cohort_(cohort), meter_(*recipe.landscape, recipe.method, cohort),
      estimator_(makeEstimator(recipe, cohort)), stepSizes_(recipe, cohort),
      x_(cohort.packs(), recipe.landscape->dimension, undefined), estimate_(x_),
      squaredNorms_(cohort.packs()), measured_(cohort.packs()),
      averagingStart_(std::numeric_limits<std::int64_t>::max()), live_(cohort.packs()),
      running_(cohort.count), fates_(cohort.count, Fate::Running), lastIteration_(cohort.count)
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
    meter_.beginStep(trace);
    estimator_(x_, c, meter_, estimate_);
    const Packs& a = stepSizes_.next(n, estimate_);
    if (recipe_->method.blocking)
        before_ = x_;
    move(a, frame_ ? frame_->next(n, estimate_) : estimate_);
    if (recipe_->method.blocking)
        undoIfWorse(trace);
    retireDiverged();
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
    // The budget has no room to measure the start, so the first step's probes stand in for it.
    if (accepted_.empty())
        accepted_ = meter_.meanReading();
    meter_.measureAt(x_, measured_);
    const double allowed = *recipe_->method.blocking;
    if (trace != nullptr)
        trace->undone = measured_[0][0] > accepted_[0][0] + allowed;
    forEachPack(x_.packs(), [&](std::size_t k) {
        const Mask worse = measured_[k] > accepted_[k] + allowed;
        accepted_[k] = worse ? accepted_[k] : measured_[k];
        for (std::size_t i = 0; i < x_.dimension(); ++i)
            x_[k][i] = worse ? before_[k][i] : x_[k][i];
    });
}

void Batch::retireDiverged()
{
    const Packs& magnitudes = meter_.magnitudes();
    Mask anyFailed{};
    forEachPack(x_.packs(), [&](std::size_t k) {
        anyFailed |= (live_[k] != 0) & ~(magnitudes[k] + squaredNorms_[k] < infinity);
    });
    if ((anyFailed[0] | anyFailed[1] | anyFailed[2] | anyFailed[3]) == 0)
        return;
    for (std::size_t k = 0; k < cohort_.count; ++k) {
        if (fates_[k] != Fate::Running ||
            std::isfinite(laneOf(magnitudes, k) + laneOf(squaredNorms_, k)))
            continue;
        fates_[k] = meter_.metUndefined(k) ? Fate::Undefined : Fate::Overflowed;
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

std::int64_t Batch::measurements(std::size_t replication) const
{
    return (fates_[replication] == Fate::Running ? n_ : lastIteration_[replication]) *
           recipe_->cost;
}

} // namespace perturblab
