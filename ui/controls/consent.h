#pragma once

#include "ui/document/experiment_document.h"

class QWidget;

namespace perturblab::ui {

/// True if the user has agreed to this command for this document, or does so now on seeing it.
bool confirmRunning(const std::vector<std::string>& command, ExperimentDocument& document,
                    QWidget* parent);

/// A command runs in its experiment's folder. True unless saving to this file would move it, and
/// the user then thinks better of it.
bool confirmChangeOfFolder(const QString& file, const ExperimentDocument& document,
                           QWidget* parent);

} // namespace perturblab::ui
