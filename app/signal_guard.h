#pragma once

#include <atomic>
#include <functional>
#include <thread>
#include <vector>

namespace perturblab::app {

/// While a SignalGuard exists, Ctrl-C, SIGTERM, SIGHUP and SIGQUIT remove the unfinished files,
/// kill any child processes, and then end this process by the same signal, whatever its threads are
/// doing. A shell breaks out of a loop only if its child dies of the signal.
class SignalGuard {
public:
    /// `beforeExit` is called just before the end, on any thread.
    explicit SignalGuard(std::function<void()> beforeExit);
    ~SignalGuard();

    /// Calls `work`. A signal then only asks it to stop, and ends the process once it has returned,
    /// or after ten seconds.
    void deferDuring(const std::function<void(const std::stop_token&)>& work);

private:
    void watch(const std::stop_token& closing);
    void dieIfSignalled() const;

    std::function<void()> beforeExit_;
    std::vector<int> caught_;
    std::stop_source interrupted_;
    std::atomic<bool> isDeferring_ = false;
    std::jthread watcher_;
};

} // namespace perturblab::app
