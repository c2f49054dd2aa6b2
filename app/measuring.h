#pragma once

#include "core/engine/snapshot.h"

namespace perturblab::app {

class Terminal;

/// Runs the plan's command in `folder`, reports its failures, and prints the answers. The log is
/// kept in `logFolder`, unless that is empty. The caller must hold that folder's lock.
SnapshotPointer measureInTerminal(Terminal& terminal, const PlanPointer& plan,
                                  const std::filesystem::path& folder,
                                  const std::filesystem::path& logFolder, int copies);

} // namespace perturblab::app
