#pragma once

// All that the rest of the program knows of the views. The tabs, the menus and their keys, the
// exports and the reader of lessons are made from this list.

#include "core/engine/snapshot.h"
#include "core/io/lesson.h"
#include "ui/export/sheet.h"

#include <stop_token>

namespace perturblab::ui {

class View;
struct Session;

enum class Place : std::uint8_t {
    Upper, ///< Side by side, and in sight from the start
    Tab,   ///< Below, one at a time
};

struct ViewKind {
    Entry entry;
    /// The settings that a lesson may hold for the view are those that it adds to its OptionBar.
    View* (*make)(Session& session) = nullptr;
    Place place = Place::Tab;
    bool hasKeyToMethods =
        false; ///< While it is in sight, others need not say which colour is which method.
    bool fitsOneColumn = false; ///< A figure of several panels needs the width of the page.

    /// Its figure for `run --plots` and "Export all", if it has one, from a finished run with at
    /// least one method. It draws nothing yet, so any thread may call it.
    Figure (*standardFigure)(const SnapshotPointer& finished,
                             const std::stop_token& stop) = nullptr;
    Sheet standardSheet = {};
};

template <typename Concrete>
View* makeView(Session& session)
{
    return new Concrete(session);
}

/// In the order of the menus.
const std::vector<ViewKind>& viewRegistry();
const ViewKind& kindOf(const View& view);

LessonViews lessonViews();
/// They are read when they are first wanted.
const std::vector<Lesson>& builtInLessons();

} // namespace perturblab::ui
