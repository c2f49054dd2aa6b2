#pragma once

// All that the rest of the program knows of the views. The tabs, the menus and their keys, the
// exports and the reader of lessons are made from this list.

#include "core/engine/snapshot.h"
#include "core/lesson/lesson.h"
#include "ui/document/edits.h"
#include "ui/figure/page.h"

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
    bool drawsLegend =
        false; ///< While it is in sight, others need not say which colour is which method.
    bool fitsOneColumn = false; ///< A figure of several panels needs the width of the page.

    /// Its figure for `run --plots` and "Export all", if it has one, from a finished run with at
    /// least one method. It draws nothing yet, so any thread may call it.
    Figure (*standardFigure)(const SnapshotPointer& finished,
                             const std::stop_token& stop) = nullptr;
    Page standardPage = {}; ///< Also for a view's table that gives no size.

    /// The parts of its figure that can be shown alone.
    std::vector<Entry> panels = {};
    bool revealsOutcome = false; ///< It gives the outcome away, whatever the playhead.
    /// Unless a lesson asks for it, it is in the tabs and menus only while this holds.
    bool (*isOfferedFor)(const Experiment& experiment) = [](const Experiment&) { return true; };
    bool isDrawnForCommand = false; ///< By `run --plots`, without being asked for.
};

inline bool hasTrueLoss(const Experiment& experiment)
{
    return !hasCommand(experiment);
}

template <typename Concrete>
View* makeView(Session& session)
{
    return new Concrete(session);
}

/// In the order of the menus.
const std::vector<ViewKind>& viewRegistry();
const ViewKind& kindOf(const View& view);

/// Of these views, the one that is to say which colour is which method.
std::string viewThatDrawsLegend(const std::vector<std::string>& names);

LessonViews lessonViews();
/// They are read when they are first wanted.
const std::vector<Lesson>& builtInLessons();

} // namespace perturblab::ui
