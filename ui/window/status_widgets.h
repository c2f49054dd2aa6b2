// The parts that the status line and the program's line have in common.
#pragma once

#include "core/engine/snapshot.h"
#include "ui/base/widgets.h"
#include "ui/document/presentation.h"

#include <QProgressBar>

namespace perturblab::ui {

/// A note of one line, which ends in an ellipsis if it is too long.
Note* makeStatusNote(const QString& name, const Presentation& presentation);
QProgressBar* makeProgressBar(const QString& name, int width);
int percentDone(const SnapshotPointer& snapshot);

} // namespace perturblab::ui
