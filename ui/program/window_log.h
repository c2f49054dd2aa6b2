// Where the window keeps the measurements of a user's program.
#pragma once

#include "core/program/program_run.h"

#include <QString>

namespace perturblab::ui {

enum class LogMode : std::uint8_t {
    Replay,      ///< Read the log, and measure nothing.
    Resume,      ///< Read the log, and measure what it lacks.
    StartAfresh, ///< Keep the log under another name, and measure everything again.
};

/// Runs the experiment's command in `folder`, with a log in the user's data folder. Unless it is a
/// replay, the user must have agreed to the command. The other arguments are those of runProgram().
SnapshotPointer runWithWindowLog(const Experiment& experiment, const QString& folder, LogMode mode,
                                 const std::stop_token& pause,
                                 const Execution<SnapshotPointer>& execution);

} // namespace perturblab::ui
