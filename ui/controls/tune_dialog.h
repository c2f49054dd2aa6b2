#pragma once

#include "core/tuning/tuner.h"
#include "ui/base/widgets.h"
#include "ui/document/experiment_document.h"

#include <QCheckBox>
#include <QDialog>
#include <QLineEdit>
#include <QListWidget>

namespace perturblab::ui {

/// Tunes with a progress dialog, applies the new gains as one undo step, and shows a report.
void tuneInBackground(ExperimentDocument& document, const TuneRequest& request, QWidget* parent);

/// Asks which methods and gains to tune, and calls tuneInBackground().
class TuneDialog : public QDialog {
public:
    TuneDialog(ExperimentDocument& document, QWidget* parent);

private:
    /// Throws InputError.
    TuneRequest request() const;
    void begin();

    ExperimentDocument& document_;
    QListWidget* methods_;
    std::vector<QCheckBox*> gains_;
    QLineEdit* scatter_;
    QLineEdit* mostC_;
    Note* fault_ = new Note;
};

} // namespace perturblab::ui
