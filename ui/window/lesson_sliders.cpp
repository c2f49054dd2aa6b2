#include "ui/window/lesson_sliders.h"

#include "ui/controls/field.h"
#include "ui/document/edits.h"

namespace perturblab::ui {

LessonSliders::LessonSliders(Session& session) : session_(session)
{
    setObjectName("lesson sliders");
    setLayout(rowOf({nullptr}, 24));
    connect(&session.document, &Document::gestureEnded, this, &LessonSliders::restoreUnmodified);
}

void LessonSliders::setSliders(const std::vector<Parameter>& sliders)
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
                           : sliderValue({.gains = planned->config.schedule.asGains()}, 0, about);
            };
        auto* field = new NumberField(document, about, number);
        static_cast<QBoxLayout*>(layout())->insertWidget(layout()->count() - 1, field);
        connect(&session_.runner, &Runner::snapshotChanged, field, &Field::refresh);
        field->setMagnification(magnification_);
        field->refresh();
    }
    setVisible(!sliders.empty());
}

void LessonSliders::setMagnification(double magnification)
{
    magnification_ = magnification;
    for (Field* field : findChildren<Field*>())
        static_cast<NumberField*>(field)->setMagnification(magnification);
}

void LessonSliders::slide(const Parameter& about, std::optional<double> value)
{
    ExperimentDocument& document = session_.document;
    wasUnmodified_ = wasUnmodified_ || (!document.isModified() && document.file().isEmpty());
    document.edit(undoNameFor(about), [&](Experiment& experiment) {
        setSliderValue(experiment, document.selected(), about, value);
    });
    if (!document.inGesture())
        restoreUnmodified();
}

void LessonSliders::restoreUnmodified()
{
    if (std::exchange(wasUnmodified_, false))
        session_.document.markSavedAs({});
}

} // namespace perturblab::ui
