#pragma once

#include "core/lesson/lesson.h"

#include <QDialog>

class QLineEdit;
class QListWidget;

namespace perturblab::ui {

class Document;
class LessonStepForm;
class Note;

/// Edits, reorders and removes the steps of a lesson, and saves it. It deletes itself when closed.
class LessonEditor : public QDialog {
    Q_OBJECT

public:
    /// If the lesson has a file, that is read afresh. `scene` is the scene on screen, if it can be
    /// a step, and `document` is its document.
    LessonEditor(const Lesson& lesson, std::optional<LessonStep> scene, bool addsScene,
                 Document& document, QWidget* parent);

    /// Asks before changes are lost.
    void reject() override;

signals:
    void saved(const perturblab::Lesson& lesson, bool isToBeShown);

private:
    QLayout* makeSteps();
    void chooseLesson(bool isNew);
    void read(const std::filesystem::path& file);
    /// Puts the lesson in place of the one that is shown. The step being added moves to its end.
    void take(Lesson lesson, std::string checksum);
    void listSteps(int selected);
    void showSelected();
    void moveSelected(int by);
    void removeSelected();
    void useScene();
    void save(bool isToBeShown);

    Document& document_;
    Lesson lesson_;
    std::string checksum_; ///< That of the lesson's file when it was read.
    std::optional<LessonStep> scene_;
    std::optional<int> added_;     ///< The index of the step that is being added.
    bool hasOtherChanges_ = false; ///< Changes to anything but that step.
    bool isChanged_ = false;
    QLineEdit* title_;
    QLineEdit* summary_;
    QListWidget* steps_;
    LessonStepForm* form_;
    Note* file_;
    Note* message_;
};

} // namespace perturblab::ui
