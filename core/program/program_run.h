#pragma once

#include "core/base/execution.h"
#include "core/program/measured_snapshot.h"
#include "core/program/measurement_log.h"

namespace perturblab {

/// One copy of the user's program. It is made, used and destroyed on one thread.
class ProgramCopy {
public:
    virtual ~ProgramCopy() = default;

    /// Throws MeasurementFailure if another try might do better, Cancelled when it is stopped, and
    /// anything else if the program cannot be run at all.
    /// `whenSlow` is given a clause, at most once, if it may have hung and has no timeout.
    virtual double measure(std::int64_t seed, VectorView x, const std::stop_token& stop,
                           const std::function<void(const std::string&)>& whenSlow) = 0;

    /// The end of what it wrote to stderr during the last measurement.
    virtual std::string lastErrors() const = 0;
};

struct ProgramOptions {
    MeasurementLog* log = nullptr;
    /// Without it, nothing is measured or written: the run goes as far as the log does.
    std::function<std::unique_ptr<ProgramCopy>()> makeCopy;
    std::stop_token pause; ///< Lets the measurements under way end, and begins no more.
    std::function<void(const std::string&)> reportFailure; ///< Called by one thread at a time.
};

/// Runs a plan whose problem is a command, with one copy of the program for each of the execution's
/// threads. A stop gives up the measurements under way. It returns when it has finished, paused or
/// stopped. Throws InputError for a log that does not fit, and std::runtime_error.
SnapshotPointer runProgram(const PlanPointer& plan, const ProgramOptions& options,
                           const Execution<SnapshotPointer>& execution = {});

/// The point, the cause and the end of stderr, in a few lines.
std::string failureText(const Problem& problem, VectorView x, const std::string& cause,
                        const std::string& errors);

} // namespace perturblab
