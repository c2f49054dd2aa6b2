#pragma once

#include "ui/figure/page.h"
#include "ui/views/compute_cache.h"
#include "ui/views/view_options.h"

namespace perturblab::ui {

class View;
struct Session;

/// Makes a view's figure and data from a run and the view's settings. It touches no widget, and so
/// serves the window, files and handouts alike, on any thread.
using ContentFunction =
    std::function<ViewContent(const ViewInput&, const ViewOptions&, ComputeCache&)>;

/// The ContentFunction of one that takes the view's own struct of settings.
template <typename Settings>
ContentFunction withSettings(ViewContent (*content)(const ViewInput&, const Settings&,
                                                    ComputeCache&))
{
    return [content](const ViewInput& input, const ViewOptions& options, ComputeCache& cache) {
        return content(input, options.as<Settings>(), cache);
    };
}

enum class Place : std::uint8_t {
    Upper,         ///< Side by side, and in sight from the start
    Tab,           ///< Below, one at a time
    SimulationTab, ///< The same, but offered only for a simulation
    LessonOnly,    ///< In a tab, but only where a lesson or a file asks for it
};

/// All that the rest of the program knows of a view.
struct ViewKind {
    Entry entry;
    ViewOptions defaults = {};
    ContentFunction content = nullptr; ///< Null for a view of measurements alone.
    /// If set, it replaces `content` where that needs the truth and the plan has none.
    ContentFunction measuredContent = nullptr;
    bool needsTruth = true;
    bool needsMethods = true;
    bool needsFinishedRun = false;
    bool revealsOutcome = false; ///< It shows how the run ends, wherever the playhead is.

    /// For a view with mouse gestures or further widgets. The others are a plain View.
    View* (*makeWidget)(Session& session, const ViewKind& kind) = nullptr;
    Place place = Place::Tab;
    bool drawsLegend = false; ///< While it is in sight, other views need not name the methods.
    bool canAnimate = false;  ///< Its figure follows the playhead, and so can be filmed.
    /// Its content must be made anew when the playhead moves. Otherwise only its layers follow.
    bool contentFollowsPlayhead = false;

    bool fitsOneColumn = false; ///< Otherwise its export begins at the full width of a page.
    bool hasTable = false;      ///< Its content may have a table for a paper.
    Page standardPage = {};     ///< For `run --plots`, where the view's table gives no size.
    /// Whether `run --plots` draws it without being asked, for a plan with a truth and without one.
    bool isPlottedWithTruth = false;
    bool isPlottedWithoutTruth = false;
    /// Chooses what that figure shows, where a file says nothing of it. It may be null.
    void (*chooseUnaskedPlot)(ViewInput& input, ViewOptions& options) = nullptr;

    /// The function that makes its content for a plan with or without a truth. It may be null.
    const ContentFunction& contentFor(bool hasTruth) const
    {
        return hasTruth || !needsTruth ? content : measuredContent;
    }

    /// Whether it has a tab and a place in the menus for this problem.
    bool isOfferedFor(const Problem& problem) const
    {
        return place != Place::LessonOnly &&
               (place != Place::SimulationTab || isSimulation(problem)) &&
               contentFor(hasTruth(problem));
    }

    /// The sentence to show in place of the content, or "" if the view lacks nothing.
    std::string whyNoContent(const ViewInput& input) const;
};

template <typename Widget>
View* makeView(Session& session, const ViewKind& kind)
{
    return new Widget(session, kind);
}

} // namespace perturblab::ui
