#pragma once

#include "core/lesson/lesson.h"
#include "ui/export/view_figures.h"

namespace perturblab::ui {

/// Runs every step, and gives `done` the lesson as a PDF on A4, unless `owner` has gone by then.
/// Without the answers there is room to write one, and what a step holds back stays hidden.
void makeHandout(QObject* owner, const Lesson& lesson, bool answers,
                 std::function<void(const std::string&)> done, WorkFailed failed);

/// A lesson's file, or the number of a built-in one. Throws InputError.
Lesson loadLesson(const std::string& argument);

} // namespace perturblab::ui
