#pragma once

#include "core/io/lesson.h"
#include "ui/base/widgets.h"
#include "ui/window/workspace.h"

namespace perturblab::ui {

/// A lesson's words, above the views that it asks for. It is hidden while there is no lesson.
class LessonPanel : public Card {
    Q_OBJECT

public:
    LessonPanel(Session& session, Workspace& workspace);

    bool isActive() const { return !lesson_.steps.empty(); }
    /// Replaces the document.
    void begin(Lesson lesson);
    void end();
    /// Forward, a hidden answer is revealed first if `answerFirst` says so.
    void turn(int steps, bool answerFirst = false);
    void setMagnification(double magnification);

signals:
    void presentRequested();

private:
    class Turn;

    /// Sets the step's experiment, and shows the step.
    void goTo(std::size_t step);
    void showStep(std::size_t index);
    void showAnswer(bool shown);

    Session& session_;
    Workspace& workspace_;
    Lesson lesson_;
    std::size_t step_ = 0;
    QVariantList layoutBefore_;
    QLabel* title_ = heading({});
    Note* text_ = new Note;
    Note* question_ = new Note;
    Note* answer_ = new Note;
    Note* fault_ = new Note;
    QToolButton* reveal_ = linkButton("Show the answer", "Show the answer");
    QToolButton* back_ = linkButton("‹ Back", "The step before (Page Up)");
    QToolButton* next_ = linkButton("Next ›", "The next step (Page Down)");
    QToolButton* restore_ = linkButton("Reset", "Return to this step's settings");
    QLabel* count_ = new QLabel;
};

} // namespace perturblab::ui
