#pragma once

#include "ui/base/progress_dialog.h"
#include "ui/document/document.h"

namespace perturblab::ui {

/// Tunes every method, adopts the gains as one step that can be undone, and reports.
class TuneDialog : public ProgressDialog {
public:
    TuneDialog(Document& document, QWidget* parent);
};

} // namespace perturblab::ui
