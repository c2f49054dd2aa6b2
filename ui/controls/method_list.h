#pragma once

#include "ui/base/widgets.h"
#include "ui/document/experiment_document.h"

#include <QListWidget>
#include <QPen>

namespace perturblab::ui {

/// The list in which methods are selected, hidden, renamed, added, duplicated and removed.
class MethodList : public QListWidget {
public:
    explicit MethodList(ExperimentDocument& document);

    /// The form places these two buttons in its header, and so owns them.
    QToolButton* addButton() const { return add_; }
    QToolButton* menuButton() const { return menu_; }

protected:
    void changeEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void showMethods();
    void commitItem(const QListWidgetItem* item);
    void append(const QString& name, const ExperimentDocument::Change& change);

    ExperimentDocument& document_;
    QToolButton* add_ = linkButton("+ Add", "Add a method");
    QToolButton* menu_ = ui::menuButton("⋯", "Duplicate, rename or remove the selected method");
    std::vector<QPen> drawnPens_;
    bool updating_ = false;
};

} // namespace perturblab::ui
