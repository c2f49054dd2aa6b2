#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace perturblab {

/// A thread on which the newest request wins. At most one job runs and one waits.
class Worker {
public:
    /// A job ends early by throwing Cancelled, and must let no other exception out.
    using Job = std::function<void(const std::stop_token&)>;

    Worker();
    ~Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    /// Stops the job under way and runs this one. An empty job only stops.
    void replace(Job job);

private:
    void runJobs(const std::stop_token& closing);

    std::mutex mutex_;
    std::condition_variable_any wake_;
    Job waiting_;
    std::stop_source current_;
    std::jthread thread_; ///< Last, so that it is joined before the rest is destroyed.
};

} // namespace perturblab
