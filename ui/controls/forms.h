// The four groups of the control panel, whose rows come from the catalogues, and their dialogs.
#pragma once

#include "ui/controls/field.h"
#include "ui/document/session.h"

namespace perturblab::ui {

QWidget* makeProblemForm(Session& session);
QWidget* makeMethodForm(Session& session);
QWidget* makeGainsForm(Session& session);
QWidget* makeRunForm(Session& session);

/// Asks for a command and its variables, and can try it once.
void openProgramDialog(ExperimentDocument& document, QWidget* parent);
/// Edits the selected method's tables, and checks their conditions as they are typed.
void openTableDialog(ExperimentDocument& document, QWidget* parent);

} // namespace perturblab::ui
