#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <stop_token>

namespace perturblab {

/// The threads, cancellation and progress reports of a long computation. None of them changes a
/// result. `Progress` is the type in which the computation reports its results so far.
template <typename Progress>
struct Execution {
    int threads = 0; ///< 0 means one for each processor.
    std::stop_token stop;
    /// Called by one thread at a time. The final result is returned, and is not reported here.
    std::function<void(const Progress&)> observer;
    double secondsBetweenReports = 0.025; ///< With 0, every report is made.
};

/// Limits how often an execution's observer is called. The first report is made at once.
template <typename Progress>
class ProgressReporter {
public:
    /// The execution must outlive the reporter.
    explicit ProgressReporter(const Execution<Progress>& execution) : execution_(execution) {}

    /// Calls `makeProgress` only if a report is due.
    template <typename Make>
    void report(const Make& makeProgress)
    {
        const Time began = std::chrono::steady_clock::now();
        if (!execution_.observer || began < due_)
            return;
        execution_.observer(makeProgress());
        // Slow reports are made less often, so that they take a twentieth of the time at most.
        const Seconds spent = std::chrono::steady_clock::now() - began;
        if (const Seconds interval(execution_.secondsBetweenReports); interval.count() > 0)
            due_ = began + std::max(interval, 20 * spent);
    }

private:
    using Seconds = std::chrono::duration<double>;
    using Time = std::chrono::time_point<std::chrono::steady_clock, Seconds>;

    const Execution<Progress>& execution_;
    Time due_ = Time::min();
};

} // namespace perturblab
