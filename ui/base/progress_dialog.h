#pragma once

#include "ui/base/background_job.h"
#include "ui/base/widgets.h"

#include <QDialog>

class QDialogButtonBox;
class QProgressBar;

namespace perturblab::ui {

/// Shows the progress or failure of a job, with a Cancel button. It deletes itself when closed.
class ProgressDialog : public QDialog {
public:
    ProgressDialog(const QString& doing, QWidget* parent);

    BackgroundJob& job() { return job_; }
    /// Opens the dialog after a short delay, so that quick work does not make it flash up.
    void openIfSlow();
    void setFraction(double fraction);
    /// Replaces the progress bar with a report, and Cancel with Close.
    void conclude(const QString& report, Tone tone = Tone::Plain);
    void done(int result) override;

private:
    Note* text_;
    QProgressBar* bar_;
    QDialogButtonBox* buttons_;
    QTimer delay_;
    BackgroundJob job_{this};
};

} // namespace perturblab::ui
