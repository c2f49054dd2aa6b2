#pragma once

#include "perturblab/run.h"

namespace perturblab {

inline void throwIfStopped(const std::stop_token& stop)
{
    if (stop.stop_requested())
        throw Cancelled();
}

/// Threads that are started once and then share one list of tasks after another. The thread that
/// owns the team is one of them.
class ThreadPool {
public:
    /// 0 is one thread for each processor.
    explicit ThreadPool(int threads);
    ~ThreadPool();
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;

    std::size_t size() const { return size_; }

    /// Calls task(0) … task(count − 1), and rethrows the first exception when all have ended.
    void forEach(std::size_t count, const std::function<void(std::size_t)>& task);

private:
    class Helpers;

    std::size_t size_;
    std::unique_ptr<Helpers> helpers_; ///< Null until there is work for more than one.
};

} // namespace perturblab
