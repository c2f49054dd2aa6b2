#pragma once

#include "ui/document/session.h"

namespace perturblab::ui {

/// The status line for a user's program, with its progress and buttons to start, pause and stop.
QWidget* makeProgramLine(Session& session);

} // namespace perturblab::ui
