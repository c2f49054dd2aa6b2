#include "ui/window/lesson_panel.h"

#include "ui/base/strings.h"
#include "ui/views/registry.h"
#include "ui/window/lesson_sliders.h"

namespace perturblab::ui {

/// Makes Undo bring back the previous step's text and views, along with its experiment.
class LessonPanel::StepChange : public QUndoCommand {
public:
    StepChange(LessonPanel& panel, std::size_t to) : panel_(panel), from_(panel.step_), to_(to) {}
    void undo() override { panel_.showStep(from_); }
    void redo() override { panel_.showStep(to_); }

private:
    LessonPanel& panel_;
    std::size_t from_;
    std::size_t to_;
};

LessonPanel::LessonPanel(Session& session, Workspace& workspace)
    : session_(session), workspace_(workspace), sliders_(new LessonSliders(session))
{
    QToolButton* present = linkButton("Present", "Full screen, in large type (F5)");
    QToolButton* close = flatButton("✕", "Leave the lesson");
    title_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    answer_->setObjectName("answer");
    text_->setObjectName("lesson text");
    fault_->setObjectName("lesson fault");
    QHBoxLayout* header = rowOf({title_, reset_, present, back_, count_, next_, close});
    header->setStretch(0, 1);
    QHBoxLayout* questionRow = rowOf({question_, reveal_});
    questionRow->setStretch(0, 1);
    QVBoxLayout* column = columnIn(this, 3, {12, 5, 8, 7});
    column->addLayout(header);
    column->addWidget(text_);
    column->addWidget(sliders_);
    column->addLayout(questionRow);
    column->addWidget(answer_);
    column->addWidget(fault_);
    setMagnification(1);
    hide();

    connect(back_, &QToolButton::clicked, this, &LessonPanel::goBack);
    connect(next_, &QToolButton::clicked, this, [this] { goForward(false); });
    connect(reset_, &QToolButton::clicked, this, [this] {
        if (goTo(step_))
            session_.document.history().setClean();
    });
    connect(reveal_, &QToolButton::clicked, this, [this] { showAnswer(true); });
    connect(present, &QToolButton::clicked, this, &LessonPanel::presentRequested);
    connect(close, &QToolButton::clicked, this, &LessonPanel::end);
    connect(&session.presentation, &Presentation::changed, this, [this, present] {
        present->setText(session_.presentation.isPresenting() ? "Leave full screen" : "Present");
    });
    connect(&session.document, &Document::loaded, this, &LessonPanel::end);
}

void LessonPanel::begin(Lesson lesson)
{
    session_.document.load(lesson.steps[0].experiment, {},
                           QString::fromStdU16String(lesson.folder.u16string()));
    layoutBefore_ = workspace_.saveLayout();
    lesson_ = std::move(lesson);
    show();
    showStep(0);
}

void LessonPanel::end()
{
    if (!isActive())
        return;
    lesson_ = {};
    hide();
    session_.presentation.setLesson(false);
    sliders_->setSliders({});
    workspace_.restoreLayout(layoutBefore_);
    workspace_.showTables(session_.document.experiment().views);
}

void LessonPanel::goForward(bool answerFirst)
{
    if (!isActive())
        return;
    if (reveal_->isVisible() && (answerFirst || session_.presentation.hidesEnd()))
        showAnswer(true);
    else if (step_ + 1 < lesson_.steps.size())
        goTo(step_ + 1);
    else if (!atSummary_)
        showSummary();
    else if (nextLesson() != nullptr)
        emit nextLessonRequested(*nextLesson());
}

void LessonPanel::goBack()
{
    if (atSummary_)
        showStep(step_);
    else if (isActive() && step_ > 0)
        goTo(step_ - 1);
}

const Lesson* LessonPanel::nextLesson() const
{
    const std::size_t next = lesson_.number.value_or(builtInLessons().size()) + 1;
    return next < builtInLessons().size() ? &builtInLessons()[next] : nullptr;
}

void LessonPanel::showSummary()
{
    atSummary_ = true;
    title_->setText(toQt(lesson_.title));
    count_->setText("The end");
    back_->setEnabled(true);
    next_->setEnabled(nextLesson() != nullptr);
    question_->setMessage(onOneLine(lesson_.summary));
    answer_->setMessage(nextLesson() == nullptr
                            ? "That was the last step."
                            : "Page Down goes on to “" + toQt(nextLesson()->title) + "”.",
                        Tone::Muted);
    text_->setMessage({});
    sliders_->setSliders({});
    reveal_->hide();
}

void LessonPanel::setMagnification(double magnification)
{
    const int size = qRound(14 * magnification);
    title_->setFont(typeface(size + 1, true));
    text_->setFont(typeface(size));
    question_->setFont(typeface(size, true));
    answer_->setFont(typeface(size));
    sliders_->setMagnification(magnification);
}

bool LessonPanel::goTo(std::size_t step)
{
    ExperimentDocument& document = session_.document;
    // The step is applied as an edit, so that Undo can bring back the user's changes to the step
    // before. Those changes still count as unsaved work.
    const bool modified = document.isModified();
    const auto takeStep = [&](Experiment& experiment) {
        experiment = lesson_.steps[step].experiment;
    };
    if (document.isLocked() && !document.edit("Go to a step of the lesson", takeStep))
        return false; // Checked first, since a macro that has begun cannot be cancelled.
    document.history().beginMacro("go to a step of the lesson");
    document.edit({}, takeStep);
    document.history().push(new StepChange(*this, step));
    document.history().endMacro();
    document.markSavedAs({});
    if (modified)
        document.history().resetClean();
    return true;
}

void LessonPanel::showStep(std::size_t index)
{
    if (!isActive())
        return;
    step_ = index;
    const LessonStep& step = lesson_.steps[index];
    atSummary_ = false;
    session_.presentation.setLesson(true, step.holdBack.value_or(infinity));
    const QStringList refused = workspace_.showTables(step.viewTables());
    sliders_->setSliders(step.sliders);
    QStringList names;
    for (const std::string& name : step.views)
        names << toQt(name);
    workspace_.showOnly(names);
    session_.playhead.seek(step.playhead.value_or(0));
    session_.playhead.setPlaying(!step.playhead);

    title_->setText(toQt(step.title.empty() ? lesson_.title : step.title));
    title_->setToolTip(plainTooltip(toQt(lesson_.title)));
    count_->setText(QString("%1 of %2").arg(step_ + 1).arg(lesson_.steps.size()));
    back_->setEnabled(step_ > 0);
    next_->setEnabled(true);
    text_->setMessage(onOneLine(step.text));
    question_->setMessage(onOneLine(step.question));
    fault_->setMessage(refused.join('\n'), Tone::Error);
    showAnswer(false);
}

void LessonPanel::showAnswer(bool shown)
{
    const LessonStep& step = lesson_.steps[step_];
    if (shown && step.holdBack) {
        session_.presentation.setLesson(true);
        session_.playhead.seek(step.playhead.value_or(*step.holdBack));
        session_.playhead.setPlaying(!step.playhead);
    }
    const QString answer = onOneLine(step.answer);
    answer_->setMessage(shown ? answer : "", Tone::Good);
    reveal_->setVisible(!shown && !answer.isEmpty());
}

} // namespace perturblab::ui
