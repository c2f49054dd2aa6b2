#pragma once

#include "ui/document/document.h"

class QWidget;

namespace perturblab::ui {

/// True if the user has agreed to this command for this document, or does so now on seeing it.
bool mayRun(const std::vector<std::string>& command, Document& document, QWidget* parent);

} // namespace perturblab::ui
