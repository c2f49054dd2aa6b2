#pragma once

#include <chrono>
#include <stop_token>
#include <thread>

namespace perturblab::app {

/// Ctrl-C as a stop token, and a progress bar on stderr if that is a terminal.
class Terminal {
public:
    Terminal();
    ~Terminal();

    std::stop_token interruption() const { return interruption_.get_token(); }
    void showProgress(double fraction);
    void clearProgress();

private:
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    bool barShown_ = false;
    std::stop_source interruption_;
    std::jthread watcher_;
};

} // namespace perturblab::app
