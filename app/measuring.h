#pragma once

#include "core/engine/snapshot.h"

namespace perturblab::app {

class Terminal;

/// Runs the plan's command in `folder`, tells of its failures, and prints the answers. With `out`,
/// it keeps the log there, and calls `write` while no other run can use that folder.
SnapshotPointer measureInTerminal(Terminal& terminal, const PlanPointer& plan,
                                  const std::filesystem::path& folder,
                                  const std::optional<std::filesystem::path>& out, int copies,
                                  const std::function<void(const SnapshotPointer&)>& write);

} // namespace perturblab::app
