#pragma once

#include "core/base/execution.h"
#include "core/engine/snapshot.h"
#include "core/program/measurement_log.h"

namespace perturblab {

/// A program that is kept running has printed more values than it was asked for. So each of its
/// earlier values may belong to another point.
class ExtraValue : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// One copy of the user's program. It is made, used and destroyed on one thread.
class ProgramCopy {
public:
    virtual ~ProgramCopy() = default;

    /// NaN if the program answers that the loss is undefined. Throws MeasurementFailure if a retry
    /// might succeed, Cancelled when stopped, and anything else if the program cannot be run at
    /// all. If there is no timeout and the program seems to hang, `whenSlow` is called once, with
    /// words that follow "the program".
    virtual double measure(std::int64_t seed, VectorView x, const std::stop_token& stop,
                           const std::function<void(const std::string&)>& whenSlow) = 0;

    /// Lets a program that is kept running exit by itself, and checks that it has no value left
    /// over. False if that could not be seen. Throws ExtraValue. A later measure() starts it again.
    virtual bool finish(const std::stop_token& /*stop*/) { return true; }

    /// The end of what the program wrote to stderr during the last measurement.
    virtual std::string lastErrors() const = 0;
};

struct ProgramOptions {
    MeasurementLog* log = nullptr;
    /// Makes the copy with this number, from 1. If it is empty, nothing is measured or written: the
    /// run goes as far as the log does.
    std::function<std::unique_ptr<ProgramCopy>(std::size_t)> makeCopy;
    std::stop_token pause; ///< Lets the measurements under way end, and begins no more.
    std::function<void(const std::string&)> reportFailure; ///< Called by one thread at a time.
};

/// Runs a plan whose problem is a command. The execution's threads, if given, override the
/// problem's number of copies. It returns when it has finished, paused or stopped. A stop abandons
/// the measurements under way. It measures nothing if the log cannot be continued or the program
/// has changed, and the snapshot then says so. Throws std::runtime_error, or an InputError if the
/// program no longer gives the log's values.
SnapshotPointer runProgram(const PlanPointer& plan, const ProgramOptions& options,
                           const Execution<SnapshotPointer>& execution = {});

/// A snapshot of runs of the user's program. Each curve goes as far as all its replications have
/// come. The finals and the summaries are there once every run has ended.
SnapshotPointer snapshotOf(const PlanPointer& plan, MeasuredRuns measured, double seconds);

/// A sentence if so many copies cannot all work, for want of points or of processors, or "".
std::string noteOnCopies(const Plan& plan, std::int64_t copies);

/// The message for a failed measurement: the point, the cause and the end of stderr.
std::string failureText(const Problem& problem, VectorView x, const std::string& cause,
                        const std::string& errors);

} // namespace perturblab
