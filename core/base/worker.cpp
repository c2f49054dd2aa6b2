#include "core/base/worker.h"

#include "perturblab/run.h"

#include <utility>

namespace perturblab {

Worker::Worker() : thread_([this](const std::stop_token& closing) { runJobs(closing); }) {}

Worker::~Worker()
{
    replace(nullptr);
}

void Worker::replace(Job job)
{
    const std::scoped_lock lock(mutex_);
    current_.request_stop();
    waiting_ = std::move(job);
    wake_.notify_one();
}

void Worker::runJobs(const std::stop_token& closing)
{
    for (;;) {
        std::unique_lock lock(mutex_);
        if (!wake_.wait(lock, closing, [this] { return waiting_ != nullptr; }))
            return;
        const Job job = std::exchange(waiting_, nullptr);
        current_ = std::stop_source();
        const std::stop_token stop = current_.get_token();
        lock.unlock();
        try {
            job(stop);
        } catch (const Cancelled&) {
            continue;
        }
    }
}

} // namespace perturblab
