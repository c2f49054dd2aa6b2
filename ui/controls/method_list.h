#pragma once

#include "ui/base/widgets.h"
#include "ui/document/experiment_document.h"

#include <QListWidget>
#include <QPen>

namespace perturblab::ui {

/// The methods, to select, hide, rename, add, duplicate and remove.
class MethodList : public QListWidget {
public:
    explicit MethodList(ExperimentDocument& document);

    /// For the form's header to take.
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
