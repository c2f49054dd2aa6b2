#pragma once

#include <functional>
#include <thread>
#include <vector>

namespace perturblab::app {

/// While it lives, Ctrl-C, SIGTERM and a hang-up remove the unfinished files, end any child
/// processes and then end the process by that same signal, whatever its other threads are doing. A
/// shell leaves a loop only if its child dies so.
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
