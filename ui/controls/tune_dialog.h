#pragma once

#include "core/tuning/tuner.h"
#include "ui/document/experiment_document.h"

class QWidget;

namespace perturblab::ui {

/// Tunes with a progress dialog, applies the new gains as one undo step, and shows a report.
void tuneInBackground(ExperimentDocument& document, const TuneRequest& request, QWidget* parent);

/// Asks which methods and gains to tune, and calls tuneInBackground().
void openTuneDialog(ExperimentDocument& document, QWidget* parent);

} // namespace perturblab::ui
