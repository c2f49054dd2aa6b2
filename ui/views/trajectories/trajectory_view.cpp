#include "ui/base/widgets.h"
#include "ui/document/edits.h"
#include "ui/views/trajectories/anatomy_figure.h"
#include "ui/views/trajectories/trajectory_content.h"
#include "ui/views/view.h"

#include <QMenu>

namespace perturblab::ui {

namespace {

/// Holds the viewport still through edits of the methods, so that their effect can be seen. It is
/// fitted again, and the user's zoom is dropped, when the loss, the plane or the start changes.
class SteadyViewport {
public:
    /// Replaces the fitted `scene.viewport` with the user's `zoom`, or else with the held viewport.
    /// It may reset `zoom`. `isFinal` says that the scene is the finished run of these settings.
    void apply(TrajectoryScene& scene, std::optional<Viewport>& zoom, bool isFinal,
               bool startWasDragged)
    {
        const Problem& problem = scene.slice.plan->experiment.problem;
        const Subject subject(Problem{.loss = problem.loss,
                                      .formula = problem.formula,
                                      .dimension = problem.dimension},
                              scene.slice.plane.u, scene.slice.plane.v, scene.snapshot->followed);
        const std::pair starts(scene.start, scene.scatter);
        const bool startMoved = std::exchange(starts_, starts) != starts;
        if (std::exchange(subject_, subject) != subject || (startMoved && !startWasDragged))
            release(zoom);
        zoomAwaitsRun_ = zoomAwaitsRun_ && !isFinal;
        if (!held_ && isFinal)
            held_ = scene.viewport;
        fitted_ = scene.viewport;
        scene.viewport = zoom.value_or(held_.value_or(scene.viewport));
    }

    /// For a picture of measurements, which has no scene. `isOutdated` says that the document has
    /// since changed to a loss, whose run is still to come.
    void applyToMeasurements(std::optional<Viewport>& zoom, bool isOutdated)
    {
        if (std::exchange(subject_, {}) != Subject())
            release(zoom);
        zoomAwaitsRun_ = zoomAwaitsRun_ && isOutdated;
    }

    /// Begins afresh. A zoom from a file is kept until the run of that file has arrived.
    void reset(bool zoomAwaitsRun)
    {
        held_.reset();
        zoomAwaitsRun_ = zoomAwaitsRun;
    }

    void hold(const Viewport& viewport) { held_ = viewport; }
    const std::optional<Viewport>& held() const { return held_; }
    /// The viewport that is held, if a fresh fit would give another.
    std::optional<Viewport> heldUnlessFitted() const
    {
        return held_ == fitted_ ? std::nullopt : held_;
    }

private:
    /// The loss, the axes of the plane and the replication.
    using Subject = std::tuple<Problem, Vector, Vector, std::size_t>;

    void release(std::optional<Viewport>& zoom)
    {
        held_.reset();
        if (!zoomAwaitsRun_)
            zoom.reset();
    }

    Subject subject_;
    std::pair<Vector, Vector> starts_; ///< The start and its scatter.
    std::optional<Viewport> held_;
    Viewport fitted_;
    bool zoomAwaitsRun_ = false;
};

/// The power of ten at or below the width of a pixel. A drag sets no finer digits.
double resolutionOf(const Plot& plot)
{
    return std::pow(10.0, std::floor(std::log10((plot.x.range.high - plot.x.range.low) /
                                                (plot.area.width() - 2))));
}

PlanePoint roundedPointAt(const Plot& plot, const QPointF& place)
{
    const QRectF area = plot.area.adjusted(1, 1, -1, -1);
    PlanePoint point = plot.unmap({std::clamp(place.x(), area.left(), area.right()),
                                   std::clamp(place.y(), area.top(), area.bottom())});
    const double resolution = resolutionOf(plot);
    for (double& coordinate : point)
        coordinate = roundToDigits(std::round(coordinate / resolution) * resolution, 14);
    return point;
}

/// Moves the problem's start to this place in the plot, within the bounds.
void dragStart(Problem& problem, const Slice& slice, const Plot& plot, const QPointF& to)
{
    problem.start =
        slice.plan->truth->clipped(slice.plane.movedTo(startOf(problem), roundedPointAt(plot, to)));
}

/// Sets the scatter so that the corner of the box of starts lies at this place in the plot.
void dragScatter(Problem& problem, const Slice& slice, const Plot& plot, const QPointF& to)
{
    const PlanePoint corner = roundedPointAt(plot, to);
    const PlanePoint centre = slice.project(startOf(problem));
    const auto reach = [&](std::size_t axis) {
        return roundToDigits(std::max(std::abs(corner[axis] - centre[axis]), resolutionOf(plot)),
                             2);
    };
    if (problem.scatter.size() > 1 && slice.coordinates)
        for (const std::size_t axis : {0, 1})
            problem.scatter[(*slice.coordinates)[axis]] = reach(axis);
    else // One number for all coordinates stays one number.
        problem.scatter = {slice.isCurve() ? reach(0) : std::max(reach(0), reach(1))};
}

/// Adds the mouse: dragging the start and its scatter, panning, zooming and turning the surface.
class TrajectoryView : public View {
public:
    TrajectoryView(Session& session, const ViewKind& kind) : View(session, kind)
    {
        QMenu* menu = optionBar()->more()->menu();
        menu->addAction("Scatter the starts", this, [&session] {
            if (!session.document.error())
                session.document.edit("Scatter the starts", scatterStarts);
        });
        menu->addAction("Fit\t0", this, &TrajectoryView::fit);
        connect(optionBar(), &OptionBar::changed, this, &TrajectoryView::followSetting);
        connect(this, &View::adopted, this, [this] {
            viewport_.reset(own().zoom.has_value());
            followSetting("anatomy");
        });
        connect(&session.playhead, &Playhead::moved, this, [this] {
            if (own().anatomy)
                refresh();
        });
        connect(&session.document, &Document::changed, this,
                [this] { lastEditWasDrag_ = isEditing(); });
        connect(picture(), &FigureWidget::dragStarted, this, &TrajectoryView::beginDrag);
        connect(picture(), &FigureWidget::dragged, this, &TrajectoryView::drag);
        connect(picture(), &FigureWidget::dragEnded, this, &TrajectoryView::endDrag);
        connect(picture(), &FigureWidget::zoomed, this, &TrajectoryView::zoom);
        connect(picture(), &FigureWidget::fitRequested, this, &TrajectoryView::fit);
    }

    bool canAnimate() const override { return !options().as<TrajectorySettings>().anatomy; }

    ViewSettings settingsToSave() const override
    {
        // A viewport that is only held, not zoomed by the user, is saved only if this view gets a
        // table anyway. Release 1.0 cannot open a file that has a [view] table.
        ViewOptions saved = options();
        std::optional<Viewport>& zoom = saved.as<TrajectorySettings>().zoom;
        if (!zoom && (!View::settingsToSave().empty() ||
                      session().document.experiment().views.contains(entry().name)))
            zoom = viewport_.heldUnlessFitted();
        return saved.table(input());
    }

private:
    enum class Drag : std::uint8_t { None, Pan, Turn, Start, Scatter };

    TrajectorySettings& own() { return settings<TrajectorySettings>(); }
    bool showsSurface() { return own().surface && slice_ && !slice_->isCurve(); }
    bool isEditing() const { return drag_ == Drag::Start || drag_ == Drag::Scatter; }

    ViewContent makeContent(const ViewInput& input, const ViewOptions& inForce) override
    {
        TrajectorySettings chosen = inForce.as<TrajectorySettings>();
        const Snapshot& snapshot = *input.snapshot;
        if (!snapshot.plan->truth) {
            optionBar()->set("anatomy", "false");
            sampler_.cancel();
            slice_.reset();
            viewport_.applyToMeasurements(own().zoom,
                                          hasTruth(session().runner.experiment().problem));
            chosen.zoom = own().zoom;
            return measuredPointsContent(input, chosen, cache());
        }
        // The principal plane depends on the paths, and must not turn while they change.
        const bool keepsPlane =
            chosen.principalPlane && slice_ && !slice_->coordinates &&
            slice_->plan->dimension() == snapshot.plan->dimension() &&
            (isEditing() || (slice_->plan == snapshot.plan && !snapshot.finished));
        slice_ = keepsPlane ? Slice{snapshot.plan, slice_->plane} : sliceOf(snapshot, chosen);
        const auto adjust = [&](TrajectoryScene& scene) {
            if (isEditing()) { // The handle is ahead of the run.
                const Domain ahead = domainOf(session().document.experiment().problem);
                scene.start = ahead.start;
                scene.scatter = ahead.scatter;
            }
            const bool isFinal =
                scene.snapshot->plan == snapshot.plan && session().runner.isCurrent();
            viewport_.apply(scene, own().zoom, isFinal, lastEditWasDrag_);
        };
        return contentOnSlice(input, chosen, cache(), *slice_, {&sampler_, &drawnCamera_, adjust});
    }

    void showNothing() override { sampler_.cancel(); }

    void followSetting(const std::string& key)
    {
        if ((key == "across" || key == "up") && own().across == own().up)
            optionBar()->set(key == "up" ? "across" : "up", own().across == 0 ? "2" : "1");
        if ((key == "across" || key == "up") && !slice_) // The zoom was that of other coordinates.
            fit();
        if (own().surface && own().anatomy) // The one that was just ticked takes the picture.
            optionBar()->set(key == "surface" ? "anatomy" : "surface", "false");
        if (key != "anatomy")
            return;
        session().playhead.setStages(own().anatomy ? stageCount : 1);
        if (own().anatomy)
            session().playhead.setPlaying(false);
    }

    void beginDrag(const QPointF& at)
    {
        const FigureParts& parts = picture()->parts();
        cameraAtPress_ = drawnCamera_;
        drag_ = !own().anatomy && showsSurface() ? Drag::Turn : Drag::None;
        if (parts.plots.empty() || own().anatomy || showsSurface())
            return;
        plotAtPress_ = parts.plots[0];
        const Viewport shown{plotAtPress_.x.range, plotAtPress_.y.range};
        const bool canEdit = !session().document.error() &&
                             hasSliceDimension(session().document.experiment().problem);
        drag_ = canEdit && parts.handle.contains(at)   ? Drag::Start
                : canEdit && parts.corner.contains(at) ? Drag::Scatter
                                                       : Drag::Pan;
        if (isEditing()) {
            session().document.beginGesture();
            viewport_.hold(shown);
        }
        setZoom(isEditing() && !own().zoom ? std::nullopt : std::optional(shown));
    }

    void drag(const QPointF& from, const QPointF& to)
    {
        if (drag_ == Drag::Turn) {
            const QPointF degrees = 0.4 * (to - from);
            own().camera = {std::round(std::remainder(cameraAtPress_.turn + degrees.x(), 360)),
                            std::round(std::clamp(cameraAtPress_.tilt + degrees.y(),
                                                  Camera::tilts.low, Camera::tilts.high))};
            refresh();
        } else if (drag_ == Drag::Pan) {
            const QRectF moved = plotAtPress_.area.translated(from - to);
            const PlanePoint low = plotAtPress_.unmap(moved.bottomLeft());
            const PlanePoint high = plotAtPress_.unmap(moved.topRight());
            setZoom(Viewport{{low[0], high[0]}, {low[1], high[1]}});
        } else if (isEditing()) {
            session().document.edit(drag_ == Drag::Start ? "Move the start" : "Scatter the starts",
                                    [&](Experiment& experiment) {
                                        if (slice_ && hasSliceDimension(experiment.problem))
                                            (drag_ == Drag::Start ? dragStart : dragScatter)(
                                                experiment.problem, *slice_, plotAtPress_, to);
                                    });
            if (session().runner.snapshot() && !session().runner.snapshot()->finished)
                refresh(); // A slow run must not hold the handle back.
        }
    }

    void endDrag()
    {
        const bool wasEditing = isEditing();
        drag_ = Drag::None;
        if (wasEditing)
            session().document.endGesture();
    }

    bool hasSliceDimension(const Problem& problem) const
    {
        return slice_ && std::cmp_equal(problem.dimension, slice_->plane.u.size());
    }

    void zoom(const QPointF& about, double factor)
    {
        const std::vector<Plot>& plots = picture()->parts().plots;
        if (plots.empty() || own().anatomy)
            return;
        const PlanePoint centre = plots[0].unmap(showsSurface() ? plots[0].area.center() : about);
        const Viewport drawn{plots[0].x.range, plots[0].y.range};
        const Viewport now =
            own().follow ? drawn : own().zoom.value_or(viewport_.held().value_or(drawn));
        const double width = factor * (now.across.high - now.across.low);
        if (factor < 1 ? width < 1e-11 * norm(centre) + 1e-100 : width > 1e100)
            return;
        const auto zoomed = [factor](const Range& range, double fixed) {
            return Range{std::lerp(fixed, range.low, factor), std::lerp(fixed, range.high, factor)};
        };
        setZoom(Viewport{zoomed(now.across, centre[0]), zoomed(now.up, centre[1])});
    }

    void fit()
    {
        viewport_.reset(false);
        own().camera.reset();
        setZoom(std::nullopt);
    }

    void setZoom(const std::optional<Viewport>& viewport)
    {
        own().zoom = viewport;
        own().follow = false;
        refresh();
    }

    std::optional<Slice> slice_; ///< Empty for a plan without a truth.
    SteadyViewport viewport_;
    LossSampler sampler_{picture()};
    Camera drawnCamera_;
    Drag drag_ = Drag::None;
    Plot plotAtPress_;
    Camera cameraAtPress_;
    bool lastEditWasDrag_ = false;
};

ViewContent trajectoryContent(const ViewInput& input, const TrajectorySettings& settings,
                              ComputeCache& cache)
{
    return contentOnSlice(input, settings, cache, sliceOf(*input.snapshot, settings));
}

} // namespace

ViewKind trajectoryViewKind()
{
    return {.entry = {"trajectories", "Trajectories", "Paths over the contours of the loss"},
            .defaults = trajectoryOptions(),
            .content = withSettings(trajectoryContent),
            .measuredContent = withSettings(measuredPointsContent),
            .needsMethods = false,
            .makeWidget = makeView<TrajectoryView>,
            .place = Place::Upper,
            .canAnimate = true,
            .fitsOneColumn = true,
            .standardPage = {{14, 12}},
            .isPlottedWithTruth = true,
            .isPlottedWithoutTruth = true};
}

} // namespace perturblab::ui
