#pragma once

#include "ui/views/view.h"

class QCheckBox;
class QComboBox;
class QFormLayout;
class QLineEdit;

namespace perturblab::ui {

/// The rows of the export dialog that change what is in the figure.
class FigureForm : public QObject {
    Q_OBJECT

public:
    /// `view` may be null. A choice of panel or of a colour takes effect in the window at once.
    FigureForm(QFormLayout* form, const ViewSettings& settings, View* view, Document* document);

    /// The settings that differ from their defaults. A range that cannot be read is left out if
    /// `lenient` is true, and otherwise throws InputError.
    ViewSettings settings(bool lenient = false) const;

signals:
    void changed();

private:
    void addPanels(View* view);
    void addColours(Document* document);
    void addRow(const QString& label, const QString& key, QWidget* control);

    QFormLayout* form_;
    std::map<std::string, QLineEdit*> texts_;
    QComboBox* legend_;
    QComboBox* typeface_;
    QCheckBox* notes_;
};

} // namespace perturblab::ui
