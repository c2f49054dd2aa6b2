// Starting Qt, with a display or without.
#pragma once

#include <functional>
#include <string>

namespace perturblab::app {

/// Shows a file or a preset, or the opening scene for "", until the window is closed.
int openWindow(const std::string& opening);

/// Calls `draw` while fonts and painters are available.
void withoutDisplay(const std::function<void()>& draw);

} // namespace perturblab::app
