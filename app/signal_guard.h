#pragma once

#include <functional>
#include <thread>
#include <vector>

namespace perturblab::app {

/// While a SignalGuard exists, Ctrl-C, SIGTERM and SIGHUP remove the unfinished files, kill any
/// child processes, and then end this process by the same signal, whatever its threads are doing. A
/// shell breaks out of a loop only if its child dies of the signal.
class SignalGuard {
public:
    /// `beforeExit` is called just before the end, on any thread.
    explicit SignalGuard(std::function<void()> beforeExit);
    ~SignalGuard();

private:
    void dieIfSignalled() const;

    std::function<void()> beforeExit_;
    std::vector<int> caught_;
    std::jthread watcher_;
};

} // namespace perturblab::app
