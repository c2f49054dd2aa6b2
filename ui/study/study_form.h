#pragma once

#include "core/study/study.h"
#include "ui/base/widgets.h"

#include <QFormLayout>
#include <QListWidget>
#include <QUndoStack>

namespace perturblab::ui {

/// The settings of a study. It changes the study only to one that is valid, and explains the rest.
class StudyForm : public QWidget {
    Q_OBJECT

public:
    explicit StudyForm(Study study);

    const Study& study() const { return study_; }
    QUndoStack& history() { return history_; }
    /// Says why if the changed study is refused.
    void edit(const std::function<void(Study&)>& change);

signals:
    void changed();
    void experimentsMethodsWanted();

private:
    class Edit;

    void addChoice(const QString& key, const QString& label, const std::vector<Entry>& choices,
                   const std::function<std::string()>& get,
                   const std::function<void(Study&, const std::string&)>& set);
    void addText(const Parameter& about, const std::function<std::string()>& get,
                 const std::function<void(Study&, const std::string&)>& set);
    void addProblems();
    void addRuns();
    void addMethods();
    void showValues();

    Study study_;
    QUndoStack history_;
    std::vector<std::function<void()>> showers_;
    QFormLayout* form_ = new QFormLayout;
    QListWidget* methods_ = new QListWidget;
    Note* fault_ = new Note;
};

} // namespace perturblab::ui
