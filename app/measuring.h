#pragma once

#include "core/engine/snapshot.h"

namespace perturblab::app {

class Terminal;

/// Runs the plan's command in `folder`, tells of its failures, and prints the answers. It keeps the
/// log in `logFolder`, unless that is empty. The caller holds that folder's lock.
SnapshotPointer measureInTerminal(Terminal& terminal, const PlanPointer& plan,
                                  const std::filesystem::path& folder,
                                  const std::filesystem::path& logFolder, int copies);

} // namespace perturblab::app
