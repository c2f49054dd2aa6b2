#pragma once

#include <QWidget>

namespace perturblab::ui {

/// What the symbols mean, and what the keys do.
void showHelp(QWidget* parent);
void showAbout(QWidget* parent);

} // namespace perturblab::ui
