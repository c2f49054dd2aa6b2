// Starting Qt, with a display or without.
#pragma once

#include <functional>
#include <string>

namespace perturblab::app {

/// Shows a file or a preset, or the opening scene for "", until the window is closed.
int openWindow(const std::string& opening);

/// Calls `draw` while fonts and painters are available. If Qt cannot start there is no way back
/// from it, so any `salvage` is called, the cause is told, and the process ends with status 1.
void withoutDisplay(const std::function<void()>& draw, const std::function<void()>& salvage);

} // namespace perturblab::app
