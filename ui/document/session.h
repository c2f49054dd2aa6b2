#pragma once

#include "ui/document/document.h"
#include "ui/document/playhead.h"
#include "ui/document/runner.h"

namespace perturblab::ui {

/// All that the panels of one window share. They read this, and never each other.
struct Session {
    Session();

    /// The selected method as it was last run, or null.
    const PlannedMethod* selectedPlan() const;

    Document document;
    Runner runner{document};
    Playhead playhead;
};

} // namespace perturblab::ui
