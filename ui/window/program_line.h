#pragma once

#include "ui/document/session.h"

namespace perturblab::ui {

/// The status line while the loss is a command: how the run stands, with Start, Pause and Stop.
QWidget* makeProgramLine(Session& session);

} // namespace perturblab::ui
