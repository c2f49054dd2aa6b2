#pragma once

#include "ui/document/experiment_document.h"
#include "ui/document/playhead.h"
#include "ui/document/presentation.h"
#include "ui/document/runner.h"

namespace perturblab::ui {

/// The state that the panels of one window share. Panels read this, and never each other.
struct Session {
    Session();

    /// The selected method as it was last run, or null.
    const PlannedMethod* selectedPlan() const;

    /// The experiment when it was last valid, with the views as they are now.
    Experiment experimentToSave() const;
    /// The text of experimentToSave(), for a file in this folder.
    std::string textToSave(const QString& folder) const;

    ExperimentDocument document;
    Runner runner{document};
    Playhead playhead;
    Presentation presentation;
    std::function<ViewTables()> viewTables; ///< Set by the Workspace.
};

} // namespace perturblab::ui
