#pragma once

#include "ui/document/session.h"

class QWidget;

namespace perturblab::ui {

/// The status line for a simulated run: its progress, any error or diagnosis, and a remedy.
QWidget* makeStatusLine(Session& session);
/// The line that replaces it for a user's program, with buttons to start, pause and stop.
QWidget* makeProgramLine(Session& session);

} // namespace perturblab::ui
