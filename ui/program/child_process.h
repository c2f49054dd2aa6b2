// The user's program as child processes. It needs Qt Core, but no application and no event loop.
#pragma once

#include "core/program/program_run.h"

namespace perturblab::ui {

/// It is run without a shell, in `folder`. Whatever it starts ends with it.
std::unique_ptr<ProgramCopy> makeChildProcess(const Problem& problem,
                                              const std::filesystem::path& folder);

/// For a process that is about to die. No child is started or heard from afterwards.
void endAllChildProcesses();

/// Keeps other runs out of a log's folder for as long as it lives. Throws std::runtime_error.
std::shared_ptr<void> lockLogFolder(const std::filesystem::path& folder);

} // namespace perturblab::ui
