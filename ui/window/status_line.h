#pragma once

#include "ui/base/widgets.h"
#include "ui/document/session.h"

#include <QProgressBar>

namespace perturblab::ui {

/// The status line for a simulated run: its progress, any error or diagnosis, and a remedy.
QWidget* makeStatusLine(Session& session);
/// The line that replaces it for a user's program, with buttons to start, pause and stop.
QWidget* makeProgramLine(Session& session);

// The parts that the two lines have in common.

/// A note of one line, which ends in an ellipsis if it is too long.
Note* makeStatusNote(const QString& name, const Presentation& presentation);
QProgressBar* makeProgressBar(const QString& name, int width);
int percentDone(const SnapshotPointer& snapshot);

} // namespace perturblab::ui
