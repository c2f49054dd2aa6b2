#pragma once

#include "ui/base/background_job.h"
#include "ui/base/widgets.h"

#include <QDialog>

class QDialogButtonBox;
class QProgressBar;

namespace perturblab::ui {

/// Stands for a job that can be cancelled, and tells of its failure. It deletes itself when closed.
class ProgressDialog : public QDialog {
public:
    ProgressDialog(const QString& doing, QWidget* parent);

    BackgroundJob& job() { return job_; }
    /// Opens only if it is still there after a moment, so that quick work causes no flash.
    void openIfSlow();
    void setFraction(double fraction);
    /// Replaces the bar with a report, and waits to be closed.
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
