// Computes and draws every picture that a web page can show for one step of a lesson.
#pragma once

#include "core/lesson/lesson.h"
#include "ui/base/long_task.h"
#include "ui/web/svg_frames.h"

namespace perturblab::ui {

struct WebSlider {
    QString label;
    Vector values;
    std::size_t own = 0; ///< The index of the step's own value.
};

/// What a view shows at first, and all that it shows where scripts do not run.
struct OpeningPicture {
    QSize narrow; ///< Its size on a phone, in figure units.
    QSize wide;   ///< Its size on a larger screen.
    QString svg = {};
    QString description = {};
};

struct StepPictures {
    std::vector<WebSlider> sliders;
    std::vector<OpeningPicture> views;
    /// The StepData of resources/web/lesson.js, as JSON in zlib's format.
    QByteArray data;
};

/// The values of a slider: seven over its length, of which the nearest gives way to `own`.
WebSlider webSliderOf(const Parameter& about, double own);

/// If `answers` is true, the opening pictures hide nothing. Throws as runForExport() does.
StepPictures makeStepPictures(const Lesson& lesson, const LessonStep& step, bool answers,
                              const TaskControl& control);

} // namespace perturblab::ui
