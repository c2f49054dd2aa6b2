#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace perturblab {

/// A background thread on which each new job cancels the one before. At most one job
/// runs, and at most one waits.
class Worker {
public:
    /// A job ends early by throwing Cancelled, and must let no other exception out.
    using Job = std::function<void(const std::stop_token&)>;

    Worker();
    ~Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    /// Asks the running job to stop, and runs this one next. An empty job
    /// only stops the running one.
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
