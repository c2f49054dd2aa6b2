#pragma once

#include "ui/document/experiment_document.h"

class QWidget;

namespace perturblab::ui {

/// Shows the command and asks whether to run it, unless the document trusts it already.
bool confirmRunning(const Command& command, Document& document, QWidget* parent);
/// The same for each method that runs outside. False as soon as the user declines one.
bool confirmRunningMethods(const std::vector<Method>& methods, Document& document, QWidget* parent);

/// A command runs in its document's folder. A file that it names within a line for a shell cannot
/// be followed from another, so this warns if that lacks it. Returns false if the user then
/// cancels.
bool confirmChangeOfFolder(const QString& file, const Document& document, QWidget* parent);

} // namespace perturblab::ui
