// Ends a child process together with the processes that it has started.
#pragma once

#include <cstdint>
#include <set>

namespace perturblab::ui {

/// Sends SIGTERM to these session leaders and all that they have started, and SIGKILL to those that
/// are left after two seconds. Outside Linux it reaches only the leaders' own process groups.
void endProcessTrees(const std::set<std::int64_t>& leaders);

} // namespace perturblab::ui
