#pragma once

#include <QWidget>

namespace perturblab::ui {

/// Opens a window that explains the symbols and the keys.
void showHelp(QWidget* parent);
void showAbout(QWidget* parent);

} // namespace perturblab::ui
