#pragma once

#include "core/lesson/lesson.h"
#include "ui/export/view_figures.h"

namespace perturblab::ui {

/// A lesson with the figures of its steps, ready to print.
struct Handout {
    Lesson lesson;
    /// Without the answers there is room to write them, and what a step holds back stays hidden.
    bool answers = false;
    std::vector<std::vector<NamedFigure>> figures = {}; ///< By step.
};

/// Runs every step. Any thread may call it. Throws InputError or Cancelled.
Handout makeHandout(const Lesson& lesson, bool answers, const std::stop_token& stop = {});
/// The content of a PDF on A4. It needs the GUI thread.
std::string printHandout(const Handout& handout, RenderCache* cache = nullptr);

/// A lesson's file, or the number of a built-in one. Throws InputError.
Lesson loadLesson(const std::string& argument);

} // namespace perturblab::ui
