// The user's program as child processes. It needs Qt Core, but no application and no event loop.
#pragma once

#include "core/program/program_run.h"

namespace perturblab::ui {

/// Runs the problem's command in `folder`, without a shell. Processes that it starts end with it.
std::unique_ptr<ProgramCopy>
makeChildProcess(const Problem& problem, const std::filesystem::path& folder, std::size_t copy);

/// Ends every child, for a process that is about to exit. No other can start afterwards.
void endAllChildProcesses();

/// Keeps other runs out of a log's folder while the result lives. Throws std::runtime_error.
std::shared_ptr<void> lockLogFolder(const std::filesystem::path& folder);

} // namespace perturblab::ui
