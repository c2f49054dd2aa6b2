#pragma once

#include "ui/document/session.h"

#include <QWidget>

namespace perturblab::ui {

/// The controls of the playhead, and the choice of replication.
QWidget* makePlaybackControls(Session& session);

} // namespace perturblab::ui
