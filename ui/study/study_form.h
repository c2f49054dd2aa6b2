#pragma once

#include "core/study/study.h"
#include "ui/base/widgets.h"
#include "ui/document/document.h"

#include <QFormLayout>
#include <QListWidget>

namespace perturblab::ui {

/// The document of a study. It refuses an edit that would leave the study invalid.
class StudyDocument : public DocumentOf<Study> {
    QString prepareEdit(Study& after) const override;
};

/// The controls of a study's settings.
class StudyForm : public QWidget {
    Q_OBJECT

public:
    explicit StudyForm(StudyDocument& document);

    void addProblem(const Problem& problem);

signals:
    void mainWindowProblemRequested();
    void mainWindowMethodsRequested();

private:
    const Study& study() const { return document_.value(); }
    /// Edits the study. If the change throws InputError or is refused, shows the reason.
    void edit(const QString& name, const StudyDocument::Change& change);
    void showRefusal(const QString& why);

    void addChoice(const QString& key, const QString& label, const std::vector<Entry>& choices,
                   const std::function<std::string()>& get,
                   const std::function<void(Study&, const std::string&)>& set);
    void addText(const Parameter& about, const std::function<std::string()>& get,
                 const std::function<void(Study&, const std::string&)>& set);
    void addProblems();
    void addProblemList();
    void addRuns();
    void addMethods();
    void showValues();

    StudyDocument& document_;
    std::vector<std::function<void()>> refreshers_; ///< Each shows the study in one control.
    QFormLayout* form_ = new QFormLayout;
    QListWidget* methods_ = new QListWidget;
    Note* fault_ = new Note;
};

} // namespace perturblab::ui
