#pragma once

#include "core/base/execution.h"
#include "perturblab/run.h"

#include <utility>

namespace perturblab {

inline void throwIfStopped(const std::stop_token& stop)
{
    if (stop.stop_requested())
        throw Cancelled();
}

/// Measures how long a loop has waited. Time in which this process was suspended, as by Ctrl-Z,
/// does not count: the loop must ask several times a second, and a longer gap is taken for that.
class WaitingTime {
public:
    double seconds()
    {
        const auto before = std::exchange(last_, std::chrono::steady_clock::now());
        return seconds_ += std::min(std::chrono::duration<double>(last_ - before).count(), 0.25);
    }

private:
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
    double seconds_ = 0;
};

/// The processors that this process may run on, which in a cluster's job may be a few of many.
std::size_t usableProcessors();

/// Runs parallel loops on threads that are started once and reused. The calling thread works too.
class ThreadPool {
public:
    /// 0 threads means one for each processor. The pool only holds `stop`, for its tasks to check.
    explicit ThreadPool(int threads, std::stop_token stop = {});
    template <typename Progress>
    explicit ThreadPool(const Execution<Progress>& execution)
        : ThreadPool(execution.threads, execution.stop)
    {
    }
    ~ThreadPool();
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;

    std::size_t size() const { return size_; }
    const std::stop_token& stop() const { return stop_; }

    /// Calls task(0) … task(count − 1). If one throws, those not yet begun are skipped, and the
    /// first exception is rethrown when the running ones have ended.
    void forEach(std::size_t count, const std::function<void(std::size_t)>& task);

private:
    class BackgroundThreads;

    std::size_t size_;
    std::stop_token stop_;
    /// It has only as many threads as a loop has needed, since a short run must not wait for more.
    std::unique_ptr<BackgroundThreads> background_;
    std::size_t started_ = 0;
};

} // namespace perturblab
