#pragma once

#include "core/lesson/lesson.h"
#include "ui/export/view_figures.h"

namespace perturblab::ui {

/// A lesson with the figures of its steps, ready to print.
struct Handout {
    Lesson lesson;
    /// If false, room is left to write the answers, and results that a step hides stay hidden.
    bool answers = false;
    std::vector<std::vector<NamedFigure>> figures = {}; ///< By step.
};

/// Runs every step. Any thread may call it. Throws as runForExport() does.
Handout makeHandout(const Lesson& lesson, bool answers, const std::stop_token& stop = {});
/// Returns the bytes of a PDF on A4, where each lesson begins a page. Call it on the GUI thread.
std::string printHandouts(const std::vector<Handout>& handouts);

} // namespace perturblab::ui
