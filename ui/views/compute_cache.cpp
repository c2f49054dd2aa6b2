#include "ui/views/compute_cache.h"

namespace perturblab::ui {

ComputeCache::ComputeCache(QObject* owner, std::function<void()> arrived,
                           std::function<void()> ended)
    : owner_(owner), arrived_(std::move(arrived)), ended_(std::move(ended))
{
}

ViewContent ComputeCache::placeholder() const
{
    return {messageFigure(failure_.isEmpty() ? "Computing…" : failure_)};
}

void ComputeCache::cancelUnused()
{
    for (auto& [name, slot] : slots_) {
        if (std::exchange(slot.wasAsked, false))
            continue;
        slot.isIdle = true;
        if (slot.job && slot.job->isBusy())
            slot.key.reset();
        if (slot.job)
            slot.job->cancel();
    }
}

void ComputeCache::halt()
{
    for (auto& [name, slot] : slots_) {
        if (!slot.job || !slot.job->isBusy())
            continue;
        slot.job->cancel();
        slot.wasHalted = true;
        dropValue(slot, "Stopped. Run again (Ctrl+R) to see this.");
    }
}

void ComputeCache::resume()
{
    for (auto& [name, slot] : slots_)
        if (slot.wasHalted)
            slot.key.reset();
}

bool ComputeCache::isHalted() const
{
    return std::ranges::any_of(
        slots_, [](const auto& named) { return named.second.wasHalted && !named.second.isIdle; });
}

bool ComputeCache::isBusy() const
{
    return std::ranges::any_of(
        slots_, [](const auto& named) { return named.second.job && named.second.job->isBusy(); });
}

ComputeCache::Slot& ComputeCache::use(const std::string& name)
{
    Slot& slot = slots_[name];
    slot.wasAsked = true;
    return slot;
}

void ComputeCache::start(Slot& slot,
                         std::function<void(const std::stop_token&, const Publish&)> compute)
{
    if (owner_ == nullptr) {
        compute(stop_, [&](std::shared_ptr<const void> value) { slot.value = std::move(value); });
        slot.valueVersion = slot.keyVersion;
        return;
    }
    if (!slot.job) {
        slot.job = std::make_unique<BackgroundJob>(owner_);
        BackgroundJob* job = slot.job.get();
        QObject::connect(job, &BackgroundJob::overdue, job, [this, &slot] { dropValue(slot, {}); });
        QObject::connect(job, &BackgroundJob::failed, job,
                         [this, &slot](const QString& why) { dropValue(slot, why); });
        QObject::connect(job, &BackgroundJob::finished, job, ended_);
    }
    slot.failure.clear();
    slot.wasHalted = false;
    if (slot.isIdle)
        slot.value = nullptr;
    slot.job->startSoon([this, &slot, version = slot.keyVersion, compute = std::move(compute)](
                            const std::stop_token& stop, const BackgroundJob::Post& post) {
        compute(stop, [&](const std::shared_ptr<const void>& value) {
            post([this, &slot, version, value] {
                slot.value = value;
                slot.valueVersion = version;
                arrived_();
            });
        });
    });
}

void ComputeCache::dropValue(Slot& slot, const QString& failure)
{
    slot.value = nullptr;
    slot.failure = failure;
    arrived_();
}

} // namespace perturblab::ui
