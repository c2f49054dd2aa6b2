#pragma once

#include "core/engine/snapshot.h"
#include "core/program/measurement_log.h"

namespace perturblab::app {

class Terminal;

struct MeasuringRequest {
    std::filesystem::path programFolder;
    std::filesystem::path logFolder; ///< Empty for no log. The caller must hold its lock.
    LogMode mode = LogMode::Resume;
    int copies = 0; ///< 0 for the problem's own number.
    CsvTarget csvTarget = CsvTarget::Scripts;
};

/// Runs the plan's command, reports its failures, and prints the answers. If a signal ends it, it
/// prints the answers so far. Throws InputError if the log cannot be continued.
SnapshotPointer measureInTerminal(Terminal& terminal, const PlanPointer& plan,
                                  const MeasuringRequest& request);

/// Prints the answers to stdout, and notes on the measurements to stderr.
void printAnswers(Terminal& terminal, const Snapshot& snapshot);

} // namespace perturblab::app
