#pragma once

#include "ui/document/session.h"

#include <QWidget>

namespace perturblab::ui {

/// The status line for a simulated run: its progress, any error or diagnosis, and a remedy.
QWidget* makeStatusLine(Session& session);

} // namespace perturblab::ui
