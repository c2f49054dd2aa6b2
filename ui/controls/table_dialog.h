#pragma once

#include "ui/base/background_job.h"
#include "ui/base/widgets.h"
#include "ui/document/experiment_document.h"

#include <QButtonGroup>
#include <QDialog>

class QPlainTextEdit;

namespace perturblab::ui {

/// Edits the selected method's tables, and checks their conditions as they are typed.
class TableDialog : public QDialog {
public:
    TableDialog(ExperimentDocument& document, QWidget* parent);

private:
    QPlainTextEdit* addEditor(QBoxLayout* row, const QString& title, const Table& table);
    void importInto(QPlainTextEdit* editor);
    /// `levels` is such as "0 and 1", or empty if the tables have only one reading.
    void offerLevelReadings(const QString& levels);
    void check();

    ExperimentDocument& document_;
    Method editedMethod_; ///< The method with the tables that were last checked.
    QPlainTextEdit* probes_;
    QPlainTextEdit* moves_ = nullptr;
    QButtonGroup levelReading_;
    Note* columns_ = new Note;
    Note* verdict_ = new Note;
    QPushButton* accept_;
    BackgroundJob job_{this};
};

} // namespace perturblab::ui
