#pragma once

#include "core/lesson/lesson.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

/// Every view, in the order of the menus. The tabs, the menus, the exports and the reader of
/// lessons are all made from this list.
const std::vector<ViewKind>& viewRegistry();

/// Of these views, the one that is to say which colour is which method.
std::string viewThatDrawsLegend(const std::vector<std::string>& names);

LessonViews lessonViews();
/// They are read when they are first wanted.
const std::vector<Lesson>& builtInLessons();

} // namespace perturblab::ui
