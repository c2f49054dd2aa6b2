// Where the window keeps the measurements of a user's program.
#pragma once

#include "core/program/program_run.h"

#include <QString>

namespace perturblab::ui {

enum class LogMode : std::uint8_t {
    Replay, ///< It only reads the log.
    Resume,
    StartAfresh, ///< The log is first set aside, under another name.
};

/// In the user's data folder. Each experiment has its own, however it is titled or its methods
/// named.
QString logFolderFor(const Experiment& work, const QString& folder);

/// Fills in the options' log and copies, and runs. The command must have been agreed to, unless it
/// is a replay.
SnapshotPointer runWithWindowLog(const Experiment& work, const QString& folder, LogMode mode,
                                 const std::stop_token& pause,
                                 const Execution<SnapshotPointer>& execution);

} // namespace perturblab::ui
