#pragma once

#include "ui/document/session.h"

#include <QWidget>

namespace perturblab::ui {

/// How the run stands: its progress and time left, or why the picture is not of the present
/// settings.
QWidget* makeStatusLine(Session& session);

} // namespace perturblab::ui
