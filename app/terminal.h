#pragma once

#include "app/signal_guard.h"

#include <atomic>
#include <chrono>
#include <iosfwd>
#include <optional>
#include <string>

namespace perturblab::app {

/// A command's standard output, its signals, and a progress bar on stderr if that is a terminal.
class Terminal {
public:
    Terminal();
    ~Terminal();

    /// Prints to stdout. A failure cuts `write` short, but is only thrown by throwIfOutputFailed(),
    /// so that the command can still write its files.
    void print(const std::function<void(std::ostream&)>& write);
    /// A closed pipe, as after `| head`, does not count as a failure.
    void throwIfOutputFailed() const;

    /// Restarts the progress bar under this name.
    void beginPhase(std::string name);
    /// Unless the time left is given, it follows from the fraction.
    void showProgress(double fraction, std::optional<double> secondsLeft = {});
    void clearProgress();

    SignalGuard& signalGuard() { return signals_; }

private:
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    std::chrono::steady_clock::time_point lastShown_;
    std::string phase_;
    std::atomic<bool> barShown_ = false;
    bool outputFailed_ = false;
    SignalGuard signals_{[this] { clearProgress(); }};
};

/// Prints the sentence to stderr, unless it is empty.
void printNote(const std::string& note);

} // namespace perturblab::app
