#include "ui/views/trajectories/trajectory_view.h"

#include "core/base/text.h"
#include "core/engine/simulation.h"
#include "core/report/analysis_files.h"
#include "core/report/program_files.h"
#include "core/report/result_files.h"
#include "ui/document/edits.h"
#include "ui/views/trajectories/points_figure.h"

#include <QMenu>

namespace perturblab::ui {
namespace {

/// So that the corner of the box of starts is at `target`. One number for all coordinates stays
/// one.
void pullScatter(Problem& problem, const Slice& slice, const PlanePoint& target, double grain)
{
    const PlanePoint centre = slice.project(startOf(problem));
    const auto reach = [&](std::size_t axis) {
        return roundToDigits(std::max(std::abs(target[axis] - centre[axis]), grain), 2);
    };
    if (problem.scatter.size() > 1 && slice.coordinates)
        for (const std::size_t axis : {0, 1})
            problem.scatter[(*slice.coordinates)[axis]] = reach(axis);
    else
        problem.scatter = {slice.isCurve() ? reach(0) : std::max(reach(0), reach(1))};
}

} // namespace

TrajectoryView::TrajectoryView(Session& session)
    : View(session, "trajectories"),
      planeButton_(options()->addChoice(
          "plane", "Plane",
          {{"coordinates", "Coordinates", "The plane of the two coordinates below"},
           {"principal", "Principal", "The plane that lies closest to the paths"}}))
{
    options()->addCoordinate(planeButton_, "across", "Across", 1);
    options()->addCoordinate(planeButton_, "up", "Up", 2);
    options()->addSwitch("cloud", "Cloud", "Where the replications are now, up to the first 1000",
                         true);
    options()->addSwitch("anatomy", "Step anatomy",
                         "One step of the selected method: probe, measure, estimate, move");
    options()->addSwitch(options()->more(), "surface", "Surface in 3-D",
                         "The loss as a lit surface, which turns by dragging");
    options()->addSwitch(options()->more(), "follow", "Follow the iterates",
                         "Zoom in as the paths close in on x*");
    options()->addSwitch(
        options()->more(), "ideal", "Ideal gradient path",
        "xₙ₊₁ = xₙ − aₙg, with the selected method's gains, if it has any, and no noise");
    options()->more()->menu()->addAction("Scatter the starts", this, [&session] {
        if (!session.document.error() && !session.runner.isMeasuring())
            session.document.edit("Scatter the starts", scatterStarts);
    });
    options()->more()->menu()->addAction("Fit\t0", this, &TrajectoryView::fit);
    planeButton_->hide();

    connect(options(), &OptionBar::changed, this, [this, &session](const QString& key) {
        const std::size_t across = options()->coordinate("across");
        if ((key == "across" || key == "up") && across == options()->coordinate("up") &&
            planeButton_->isVisible())
            options()->set(key == "up" ? "across" : "up", across == 0 ? "2" : "1");
        if ((key == "across" || key == "up") && session.runner.hasCommand())
            fit();
        if (key != "anatomy")
            return;
        session.playhead.setStages(options()->isOn(key) ? stageCount : 1);
        if (options()->isOn(key))
            session.playhead.setPlaying(false);
    });
    connect(&session.playhead, &Playhead::moved, this, [this] {
        if (options()->isOn("anatomy"))
            refresh();
    });
    connect(this, &View::closed, this, [this] { sampler_.rest(); });
    connect(&session.document, &Document::changed, this,
            [this] { lastEditWasDrag_ = draggingStart_; });
    connect(picture(), &FigureWidget::dragStarted, this, &TrajectoryView::beginDrag);
    connect(picture(), &FigureWidget::dragged, this, &TrajectoryView::drag);
    connect(picture(), &FigureWidget::dragEnded, this, &TrajectoryView::endDrag);
    connect(picture(), &FigureWidget::zoomed, this, &TrajectoryView::zoom);
    connect(picture(), &FigureWidget::fitRequested, this, &TrajectoryView::fit);
}

ViewContent TrajectoryView::makeContent(const SnapshotPointer& snapshot)
{
    planeButton_->setVisible(snapshot->plan->dimension() > 2);
    if (options()->isOn("anatomy") && !snapshot->methods.empty())
        return anatomyContent(snapshot);
    anatomy_.rest();
    return pathContent(snapshot);
}

ViewContent TrajectoryView::makeMeasuredContent(const SnapshotPointer& snapshot)
{
    options()->setBare(true);
    options()->set("anatomy", "false");
    const std::size_t dimension = snapshot->plan->dimension();
    planeButton_->setVisible(dimension > 2);
    emit closed();
    endDrag();
    slice_.reset();
    if (std::exchange(viewportSubject_, {}) !=
        decltype(viewportSubject_)()) // It was another loss's.
        viewport_.reset();
    if (restored_)
        viewport_ = std::exchange(restored_, std::nullopt);
    isFitted_ = !viewport_;
    if (options()->isOn("surface") || options()->isOn("ideal") ||
        (dimension > 2 && options()->value("plane") != "coordinates"))
        return {messageFigure("The surface, the ideal path and the principal plane need the true "
                              "loss, and a program can only be measured.")};
    if (snapshot->measured->taken == 0)
        return awaitingMeasurements();
    return {measuredPointsFigure({snapshot, selectedIn(*snapshot), replicationIn(*snapshot).first},
                                 {dimension > 2 ? options()->coordinate("across") : 0,
                                  dimension > 2 ? options()->coordinate("up") : dimension - 1},
                                 viewport_),
            [snapshot](std::ostream& out, const std::stop_token&) {
                writeMeasurements(out, *snapshot);
            }};
}

Slice TrajectoryView::sliceFor(const Snapshot& snapshot) const
{
    if (snapshot.plan->dimension() <= 2)
        return coordinateSlice(snapshot.plan, 0, 1);
    if (options()->value("plane") == "coordinates")
        return coordinateSlice(snapshot.plan, options()->coordinate("across"),
                               options()->coordinate("up"));
    // The principal plane depends on the paths, and must not turn under the hand that moves them.
    const bool holds = slice_ && !slice_->coordinates &&
                       (draggingStart_ || (slice_->plan == snapshot.plan && !snapshot.finished));
    return holds ? Slice{snapshot.plan, slice_->plane} : principalSlice(snapshot);
}

ViewContent TrajectoryView::pathContent(const SnapshotPointer& snapshot)
{
    slice_ = sliceFor(*snapshot);
    const SnapshotPointer cloud = cloudFor(snapshot);
    const SnapshotPointer run = pathsFor(snapshot);
    if (!run)
        return paths_.placeholder();

    TrajectoryScene scene(run, *slice_);
    scene.cloud = cloud && cloud->methods.size() == run->methods.size() ? cloud : nullptr;
    scene.ideal = idealFor(*snapshot);
    scene.follow = options()->isOn("follow");
    scene.sampler = &sampler_;
    if (draggingStart_) {
        const Domain ahead = domainOf(session().document.experiment().problem);
        scene.start = ahead.start;
        scene.scatter = ahead.scatter;
    }
    chooseViewport(scene, run->plan == snapshot->plan && session().runner.isCurrent());
    if (!showsSurface())
        probes_.rest();
    return {showsSurface() ? surfaceOf(std::move(scene)) : trajectoryFigure(std::move(scene)),
            [run](std::ostream& out, const std::stop_token& stop) {
                writeTrajectories(out, *run, {.allCoordinates = true, .stop = stop});
            }};
}

SnapshotPointer TrajectoryView::pathsFor(const SnapshotPointer& snapshot)
{
    const std::size_t replication = replicationIn(*snapshot).first;
    if (replication == 0) {
        paths_.rest();
        return snapshot;
    }
    const PlanPointer& plan = snapshot->plan;
    const SnapshotPointer paths =
        paths_.get({numericalSettings(plan), replication},
                   [plan, replication](const std::stop_token& stop, const auto&) {
                       return *replayPaths(plan, replication, stop);
                   });
    const bool fits = paths && paths->plan->dimension() == plan->dimension();
    return fits ? withLabelsOf(plan, paths) : nullptr;
}

SnapshotPointer TrajectoryView::cloudFor(const SnapshotPointer& snapshot)
{
    const bool wanted = options()->isOn("cloud");
    if (!wanted || snapshot->cloudPlane == slice_->plane) {
        cloud_.rest();
        return wanted ? snapshot : nullptr;
    }
    // The shared run records its cloud in one plane only.
    const Experiment work = numericalSettings(snapshot->plan);
    const SnapshotPointer own = cloud_.get(
        {work, slice_->plane}, [slice = *slice_](const std::stop_token& stop, const auto&) {
            auto plan = std::make_shared<Plan>(*slice.plan);
            plan->experiment.replications =
                static_cast<std::int64_t>(std::min(plan->replications(), largestCloud));
            Snapshot run = *simulate(plan, {.cloudPlane = slice.plane}, {.stop = stop});
            run.plan = slice.plan;
            return run;
        });
    return own && own->cloudPlane == slice_->plane && numericalSettings(own->plan) == work
               ? own
               : nullptr;
}

Path TrajectoryView::idealFor(const Snapshot& snapshot)
{
    Path path;
    if (!options()->isOn("ideal") || snapshot.methods.empty() ||
        !snapshot.plan->methods[selectedIn(snapshot)].config.algorithm->takesGains()) {
        ideal_.rest();
        return path;
    }
    const Cohort replication = replicationIn(snapshot);
    const StepKey key(numericalSettings(snapshot.plan), selectedIn(snapshot), replication.first);
    const auto ideal = ideal_.get(
        key, [key, plan = snapshot.plan, replication](const std::stop_token& stop, const auto&) {
            return std::pair(key, idealPath(plan->methods[std::get<1>(key)], replication, stop));
        });
    if (ideal && std::get<0>(ideal->first) == std::get<0>(key))
        for (const Vector& x : ideal->second)
            path.push_back(slice_->project(x));
    return path;
}

bool TrajectoryView::showsSurface() const
{
    return options()->isOn("surface") && slice_ && !slice_->isCurve();
}

Figure TrajectoryView::surfaceOf(TrajectoryScene scene)
{
    const SnapshotPointer run = scene.snapshot;
    SurfaceScene surface{.paths = std::move(scene), .camera = camera_, .used = &drawnCamera_};
    if (run->methods.empty())
        return surfaceFigure(std::move(surface));
    surface.selected = selectedIn(*run);
    const StepKey key(numericalSettings(run->plan), surface.selected, run->followed);
    const auto probes = probes_.get(
        {key, slice_->plane},
        [key, plan = run->plan, plane = slice_->plane](const std::stop_token& stop, const auto&) {
            return std::pair(key,
                             probesAlong(plan->methods[std::get<1>(key)],
                                         {plan->experiment.seed, std::get<2>(key)}, plane, stop));
        });
    if (probes && probes->first == key)
        surface.probes = probes->second;
    return surfaceFigure(std::move(surface));
}

void TrajectoryView::saveFraming(ViewSettings& settings) const
{
    // A frame that has merely held still through edits is no reason for a file that 1.0 cannot
    // open.
    const bool matters = framedByHand_ || !settings.empty() ||
                         session().document.experiment().views.contains(entry().name);
    if (const std::optional<Viewport> zoom =
            restored_ ? restored_ : (isFitted_ || !matters ? std::nullopt : viewport_))
        settings["zoom"] =
            concat(zoom->across.low, " ", zoom->across.high, " ", zoom->up.low, " ", zoom->up.high);
    if (camera_)
        settings["camera"] = concat(camera_->turn, " ", camera_->tilt);
}

bool TrajectoryView::restoreFraming(const std::string& key, const Vector& numbers)
{
    const bool areFinite = norm(numbers) < 1e150;
    if (key == "zoom") {
        if (numbers.size() != 4 || !areFinite ||
            !(numbers[0] < numbers[1] && numbers[2] < numbers[3]))
            throw InputError(key, "zoom needs four numbers: left, right, bottom and top.");
        restored_ = {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
    } else if (key == "camera") {
        if (numbers.size() != 2 || !areFinite || numbers[1] < Camera::tilts.low ||
            numbers[1] > Camera::tilts.high)
            throw InputError(key, "camera needs a turn, and a tilt from 5 to 90, in degrees.");
        camera_ = {numbers[0], numbers[1]};
    }
    return key == "zoom" || key == "camera";
}

void TrajectoryView::chooseViewport(TrajectoryScene& scene, bool isFinal)
{
    // The viewport holds still through edits of the methods, so that their effect can be seen.
    const Problem& problem = scene.slice.plan->experiment.problem;
    const std::tuple subject(
        Problem{.loss = problem.loss, .formula = problem.formula, .dimension = problem.dimension},
        scene.slice.plane.u, scene.slice.plane.v, scene.snapshot->followed);
    const std::pair starts(scene.start, scene.scatter);
    const bool startMoved = std::exchange(viewportStart_, starts) != starts;
    if (std::exchange(viewportSubject_, subject) != subject || (startMoved && !lastEditWasDrag_))
        viewport_.reset();
    if (restored_)
        viewport_ = isFinal ? std::exchange(restored_, std::nullopt) : restored_;
    if (!viewport_ && isFinal)
        viewport_ = scene.viewport;
    isFitted_ = !viewport_ || *viewport_ == scene.viewport;
    scene.viewport = viewport_.value_or(scene.viewport);
}

ViewContent TrajectoryView::anatomyContent(const SnapshotPointer& snapshot)
{
    const std::size_t method = selectedIn(*snapshot);
    const std::size_t replication = replicationIn(*snapshot).first;
    const MethodConfig& config = snapshot->plan->methods[method].config;
    const std::int64_t iteration =
        std::min(config.iterationAt(session().playhead.measurements()), config.iterations - 1);
    if (const StepKey key(numericalSettings(snapshot->plan), method, replication);
        std::exchange(replayed_, key) != key)
        replay_ = std::make_shared<std::optional<Replay>>();
    const auto dissected = anatomy_.get(
        {replayed_, iteration}, [replay = replay_, plan = snapshot->plan, method, replication,
                                 iteration](const std::stop_token& stop, const auto&) {
            if (!*replay)
                replay->emplace(plan, method, replication);
            return anatomyOf(plan, method, (*replay)->step(iteration, stop));
        });
    const auto anatomy = withLabelsOf(snapshot->plan, dissected);
    if (!anatomy || anatomy->plan->dimension() != snapshot->plan->dimension())
        return anatomy_.placeholder();
    Slice slice = sliceFor(*snapshot);
    slice.plan = anatomy->plan;
    slice.plane.through = anatomy->step.from;
    return {
        anatomyFigure(anatomy, slice, static_cast<Stage>(session().playhead.stage()), &sampler_),
        [anatomy](std::ostream& out, const std::stop_token&) { writeAnatomy(out, *anatomy); }};
}

void TrajectoryView::beginDrag(const QPointF& at)
{
    const FigureParts& parts = picture()->parts();
    cameraAtPress_ = drawnCamera_;
    if (parts.plots.empty() || options()->isOn("anatomy") || showsSurface())
        return;
    pressed_ = parts.plots[0];
    draggingCorner_ = parts.corner.contains(at) && !parts.handle.contains(at);
    draggingStart_ =
        (parts.handle.contains(at) || draggingCorner_) && session().document.error() == nullptr &&
        std::cmp_equal(session().document.experiment().problem.dimension, slice_->plane.u.size());
    if (draggingStart_)
        session().document.beginGesture();
    setViewport({pressed_->x.range, pressed_->y.range});
}

void TrajectoryView::drag(const QPointF& from, const QPointF& to)
{
    if (showsSurface() && !options()->isOn("anatomy")) {
        const QPointF pull = 0.4 * (to - from);
        camera_ = {std::round(std::remainder(cameraAtPress_.turn + pull.x(), 360)),
                   std::round(std::clamp(cameraAtPress_.tilt + pull.y(), Camera::tilts.low,
                                         Camera::tilts.high))};
        refresh();
    }
    if (!pressed_)
        return;
    if (!draggingStart_) {
        const QRectF moved = pressed_->area.translated(from - to);
        const PlanePoint low = pressed_->unmap(moved.bottomLeft());
        const PlanePoint high = pressed_->unmap(moved.topRight());
        setViewport({{low[0], high[0]}, {low[1], high[1]}});
        return;
    }
    const QRectF area = pressed_->area.adjusted(1, 1, -1, -1);
    PlanePoint target = pressed_->unmap({std::clamp(to.x(), area.left(), area.right()),
                                         std::clamp(to.y(), area.top(), area.bottom())});
    // No more digits than the hand can choose.
    const double grain = std::pow(
        10.0,
        std::floor(std::log10((pressed_->x.range.high - pressed_->x.range.low) / area.width())));
    for (double& coordinate : target)
        coordinate = roundToDigits(std::round(coordinate / grain) * grain, 14);
    session().document.edit(
        draggingCorner_ ? "Scatter the starts" : "Move the start", [&](Experiment& experiment) {
            Problem& problem = experiment.problem;
            if (std::cmp_not_equal(problem.dimension, slice_->plane.u.size()))
                return;
            if (draggingCorner_)
                pullScatter(problem, *slice_, target, grain);
            else
                problem.start =
                    slice_->plan->truth->clipped(slice_->plane.movedTo(startOf(problem), target));
        });
    if (session().runner.snapshot() && !session().runner.snapshot()->finished)
        refresh(); // A slow run must not hold the handle back.
}

void TrajectoryView::endDrag()
{
    pressed_.reset();
    if (std::exchange(draggingStart_, false))
        session().document.endGesture();
}

void TrajectoryView::zoom(const QPointF& about, double factor)
{
    const std::vector<Plot>& plots = picture()->parts().plots;
    if (plots.empty() || options()->isOn("anatomy"))
        return;
    const PlanePoint centre = plots[0].unmap(showsSurface() ? plots[0].area.center() : about);
    const Viewport now = viewport_ && !options()->isOn("follow")
                             ? *viewport_
                             : Viewport{plots[0].x.range, plots[0].y.range};
    const double width = factor * (now.across.high - now.across.low);
    if (factor < 1 ? width < 1e-11 * norm(centre) + 1e-100 : width > 1e100)
        return;
    const auto zoomed = [factor](const Range& range, double fixed) {
        return Range{std::lerp(fixed, range.low, factor), std::lerp(fixed, range.high, factor)};
    };
    setViewport({zoomed(now.across, centre[0]), zoomed(now.up, centre[1])});
}

void TrajectoryView::fit()
{
    framedByHand_ = false;
    restored_.reset();
    camera_.reset();
    viewport_.reset();
    options()->set("follow", "false");
    refresh();
}

void TrajectoryView::setViewport(const Viewport& viewport)
{
    viewport_ = viewport;
    framedByHand_ = framedByHand_ || !draggingStart_;
    restored_.reset();
    options()->set("follow", "false");
    refresh();
}

} // namespace perturblab::ui
