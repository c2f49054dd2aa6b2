// Starting Qt, with a display or without.
#pragma once

#include <functional>
#include <string>

namespace perturblab::app {

/// Shows a file or a preset until the window is closed. "" stands for the opening preset.
int openWindow(const std::string& opening);

/// Calls `draw` while fonts and painters are available. A failure to start Qt cannot be recovered
/// from: `salvage` is then called if it is set, the cause is printed, and the exit status is 1.
void withoutDisplay(const std::function<void()>& draw, const std::function<void()>& salvage);

} // namespace perturblab::app
