#pragma once

#include "core/report/document_table.h"
#include "ui/base/widgets.h"

class QCheckBox;
class QPlainTextEdit;
class QSpinBox;

namespace perturblab::ui {

/// Lets the user pick a table's columns and digits, shows its text, and saves or copies it.
class TableExportDialog : public Dialog {
public:
    /// `stem` is the suggested name of the file, without its suffix.
    TableExportDialog(ResultTable table, const TableFormat& format, const QString& stem,
                      QWidget* parent);

private:
    TableStyle chosenStyle() const;
    void tickDefaultColumns();
    void showText();

    ResultTable table_;
    const TableFormat& format_;
    std::vector<QCheckBox*> columns_;
    bool columnsAreChosen_ = false;
    QSpinBox* digits_;
    QCheckBox* fillsPage_;
    QPlainTextEdit* text_;
};

} // namespace perturblab::ui
