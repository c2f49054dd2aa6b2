#include "ui/window/lesson_panel.h"

#include "core/experiment/parameter_edits.h"
#include "core/method/options.h"
#include "ui/base/strings.h"
#include "ui/controls/field.h"
#include "ui/document/session.h"
#include "ui/views/colours.h"
#include "ui/views/registry.h"

#include <QEvent>

namespace perturblab::ui {
namespace {

/// Whether `shown` differs from the step's experiment in more than the step's own sliders.
bool departsFrom(const LessonStep& step, const Experiment& shown)
{
    Experiment slid = step.experiment;
    const auto method = static_cast<std::size_t>(step.method - 1);
    for (const Parameter& slider : step.sliders)
        if (const std::optional<double> value = sliderValue(shown, method, slider);
            value != sliderValue(slid, method, slider))
            setSliderValue(slid, method, slider, value);
    return numericalSettings(slid) != numericalSettings(shown);
}

} // namespace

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

/// The sliders of a lesson's step. Moving them does not count as unsaved work.
class LessonSliders : public QWidget {
public:
    explicit LessonSliders(Session& session) : session_(session)
    {
        setObjectName("lesson sliders");
        setLayout(rowOf({nullptr}, 24));
        connect(&session.document, &Document::gestureEnded, this,
                &LessonSliders::restoreUnmodified);
    }

    void setSliders(const std::vector<Parameter>& sliders)
    {
        for (Field* old : findChildren<Field*>()) {
            old->showIf([] { return false; });
            old->refresh();
            old->deleteLater(); // It may still be handling the key that changed the step.
        }
        ExperimentDocument& document = session_.document;
        for (const Parameter& about : sliders) {
            NumberField::Number number{
                [&document, about] {
                    return sliderValue(document.experiment(), document.selected(), about);
                },
                [this, about](std::optional<double> value) { slide(about, value); }};
            if (!number.get())
                number.whenEmpty = [this, about] {
                    const PlannedMethod* planned = session_.selectedPlan();
                    return planned == nullptr
                               ? std::nullopt
                               : sliderValue({.gains = planned->config.schedule.asGains()}, 0,
                                             about);
                };
            auto* field = new NumberField(document, about, number);
            static_cast<QBoxLayout*>(layout())->insertWidget(layout()->count() - 1, field);
            connect(&session_.runner, &Runner::snapshotChanged, field, &Field::refresh);
            field->setMagnification(magnification_);
            field->refresh();
        }
        setVisible(!sliders.empty());
    }

    void setMagnification(double magnification)
    {
        magnification_ = magnification;
        for (Field* field : findChildren<Field*>())
            static_cast<NumberField*>(field)->setMagnification(magnification);
    }

private:
    void slide(const Parameter& about, std::optional<double> value)
    {
        ExperimentDocument& document = session_.document;
        wasUnmodified_ = wasUnmodified_ || (!document.isModified() && document.file().isEmpty());
        document.edit(undoNameFor(about), [&](Experiment& experiment) {
            setSliderValue(experiment, document.selected(), about, value);
        });
        if (!document.inGesture())
            restoreUnmodified();
    }

    void restoreUnmodified()
    {
        if (std::exchange(wasUnmodified_, false))
            session_.document.markSavedAs({});
    }

    Session& session_;
    double magnification_ = 1;
    bool wasUnmodified_ = false; ///< The document had no changes before the present move.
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
    equation_->setObjectName("equation");
    equation_->setAlignment(Qt::AlignCenter);
    changed_->setObjectName("lesson changed");
    changed_->setWordWrap(false);
    QHBoxLayout* header = rowOf({title_, changed_, reset_, present, back_, count_, next_, close});
    header->setStretch(0, 1);
    // The answer takes the place of its button, and has its room from the start. So showing it
    // does not resize the picture.
    auto* answerPlace = new QGridLayout;
    answerPlace->addWidget(answer_, 0, 0);
    answerPlace->addWidget(reveal_, 0, 0, Qt::AlignLeft | Qt::AlignTop);
    QVBoxLayout* column = columnIn(this, 3, {12, 5, 8, 7});
    column->addLayout(header);
    column->addWidget(text_);
    column->addWidget(equation_);
    column->addWidget(sliders_);
    column->addWidget(question_);
    column->addLayout(answerPlace);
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
    connect(&session.document, &Document::changed, this, &LessonPanel::showWords);
    connect(&session.document, &ExperimentDocument::selectionChanged, this,
            &LessonPanel::showWords);
}

void LessonPanel::changeEvent(QEvent* event)
{
    if (event->type() == QEvent::PaletteChange)
        showWords();
    Card::changeEvent(event);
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

void LessonPanel::takeRevision(Lesson lesson)
{
    lesson_ = std::move(lesson);
    step_ = std::min(step_, lesson_.steps.size() - 1);
    atSummary_ = false;
    showHeader();
    showWords();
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
    // The summary is about the lesson's own picture, so the step's sliders go back.
    if (const Experiment& shown = session_.document.experiment();
        shown != lesson_.steps[step_].experiment && !departsFrom(lesson_.steps[step_], shown) &&
        goTo(step_))
        showAnswer(true);
    atSummary_ = true;
    title_->setText(toQt(lesson_.title));
    count_->setText("The end");
    back_->setEnabled(true);
    next_->setEnabled(nextLesson() != nullptr);
    sliders_->setSliders({});
    showWords();
}

void LessonPanel::setMagnification(double magnification)
{
    const int size = qRound(14 * magnification);
    title_->setFont(typeface(size + 1, true));
    text_->setFont(typeface(size));
    equation_->setFont(typeface(qRound(1.35 * size)));
    reveal_->setFont(typeface(size - 1));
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
    // Undo may name a step that has been removed.
    step_ = std::min(index, lesson_.steps.size() - 1);
    const LessonStep& step = lesson_.steps[step_];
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

    showHeader();
    fault_->setMessage(refused.join('\n'), Tone::Error);
    showAnswer(false);
}

void LessonPanel::showHeader()
{
    const LessonStep& step = lesson_.steps[step_];
    title_->setText(toQt(step.title.empty() ? lesson_.title : step.title));
    title_->setToolTip(plainTooltip(toQt(lesson_.title)));
    count_->setText(QString("%1 of %2").arg(step_ + 1).arg(lesson_.steps.size()));
    back_->setEnabled(step_ > 0);
    next_->setEnabled(true);
}

void LessonPanel::showAnswer(bool shown)
{
    const LessonStep& step = lesson_.steps[step_];
    if (shown && step.holdBack) {
        session_.presentation.setLesson(true);
        session_.playhead.seek(step.playhead.value_or(*step.holdBack));
        session_.playhead.setPlaying(!step.playhead);
    }
    answerIsShown_ = shown;
    showWords();
}

void LessonPanel::showWords()
{
    if (!isActive() || step_ >= lesson_.steps.size())
        return;
    LessonStep step = lesson_.steps[step_];
    const ExperimentDocument& document = session_.document;
    changed_->setMessage(departsFrom(step, document.experiment())
                             ? "The words are for the lesson's own settings."
                             : "",
                         Tone::Warning);
    const TextColours colours = textColoursFor(currentTheme(), document.experiment(),
                                               document.selected(), step.showsAnatomy());
    if (atSummary_)
        step = {.question = lesson_.summary,
                .answer = nextLesson() == nullptr
                              ? "That was the last step."
                              : concat("Page Down goes on to “", nextLesson()->title, "”.")};
    text_->setMessage(withUnbrokenFormulas(concat(trimmed(step.text), " ", step.hint)), Tone::Plain,
                      colours);
    equation_->setMessage(withUnbrokenFormulas(step.equation), Tone::Plain, colours);
    question_->setMessage(withUnbrokenFormulas(step.question), Tone::Plain, colours);
    answer_->setMessage(withUnbrokenFormulas(step.answer), atSummary_ ? Tone::Muted : Tone::Good,
                        atSummary_ ? TextColours() : colours);
    const bool hasAnswer = !step.answer.empty();
    const bool isShown = answerIsShown_ || atSummary_;
    for (const auto& [widget, visible] :
         {std::pair<QWidget*, bool>(answer_, isShown), {reveal_, !isShown}}) {
        QSizePolicy policy = widget->sizePolicy();
        policy.setRetainSizeWhenHidden(hasAnswer);
        widget->setSizePolicy(policy);
        widget->setVisible(hasAnswer && visible);
    }
}

} // namespace perturblab::ui
