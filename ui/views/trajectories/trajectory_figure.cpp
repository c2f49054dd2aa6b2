#include "ui/views/trajectories/trajectory_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/callouts.h"
#include "ui/figure/geometry.h"
#include "ui/figure/legend.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

using TrajectoryPointer = std::shared_ptr<const TrajectoryScene>;

/// Rings the ends of the steps that took the conjugate direction.
void drawSwitches(Canvas& canvas, const Plot& plot, std::span<const Checkpoint> curve,
                  const QPolygonF& points, const QColor& colour)
{
    QPolygonF switched;
    for (qsizetype k = 1; k < points.size(); ++k)
        if (curve[k].switches > curve[k - 1].switches && isInside(points[k], plot.area))
            switched << points[k];
    for (const QPointF& point : thinToDistance(switched, 4))
        canvas.disc(point, 2.8, canvas.theme().paper, QPen(colour, 1.4));
}

/// The corners of the box that the starts are drawn from, if they are scattered.
Path scatterCorners(const TrajectoryScene& scene)
{
    Path corners;
    if (!scene.scatter.empty() && scene.slice.coordinates)
        for (const double side : {-1.0, 1.0})
            corners.push_back(scene.slice.project(
                scene.slice.plan->truth->clipped(plusScaled(scene.start, side, scene.scatter))));
    return corners;
}

void drawStarts(Canvas& canvas, const Plot& plot, const LossBackground& background,
                const TrajectoryScene& scene)
{
    const Theme& theme = canvas.theme();
    if (!scene.scatter.empty() && !scene.paths.empty())
        canvas.dots(background.map(plot, scene.cloudAt(0, 0)), plot.area, 1.6,
                    translucent(theme.ink, 0.45));
    const Path corners = scatterCorners(scene);
    if (corners.empty())
        return;
    const QPointF corner = plot.map(background.lift(corners[1]));
    QRectF box(plot.map(background.lift(corners[0])), corner);
    if (scene.slice.isCurve())
        box.setCoords(box.left(), plot.area.top() - 1, box.right(), plot.area.bottom() + 1);
    canvas.polyline(box, plot.area, QPen(theme.ink, 1, Qt::DotLine));
    if (!canvas.renderTarget().screen || !isInside(corner, plot.area))
        return;
    canvas.box({corner - QPointF(4.5, 4.5), QSizeF(9, 9)}, theme.paper, QPen(theme.ink, 1.5));
    canvas.parts().corner = {corner - QPointF(10, 10), QSizeF(20, 20)};
    canvas.parts().tips.push_back({canvas.parts().corner, [](const QPointF&) {
                                       return "Drag to scatter the starts more or less";
                                   }});
}

QString startLabelOn(const Canvas& canvas)
{
    return canvas.renderTarget().screen && canvas.showsExplanations() ? "start (drag me)" : "start";
}

/// Places the start's label where it covers least of the paths and of the scatter's drag handle.
QRectF placeOfStartLabel(const Canvas& canvas, const Plot& plot, const LossBackground& background,
                         const TrajectoryScene& scene)
{
    const QPointF start = plot.map(background.place(scene.start));
    Callouts callouts;
    callouts.keepClear(canvas.parts().corner.topLeft(), canvas.parts().corner.bottomRight());
    if (const double size = norm(scene.gradient); size > 0 && std::isfinite(size))
        callouts.keepClear(start,
                           start + QPointF(scene.gradient[0], -scene.gradient[1]) * 70 / size);
    const QRectF near(start - QPointF(130, 40), QSizeF(260, 80));
    for (const std::size_t i : scene.shownMethods())
        for (const QPolygonF& run :
             clipPolyline(thinToDistance(background.map(plot, scene.paths[i]), 4), near))
            for (qsizetype k = 1; k < run.size(); ++k)
                callouts.keepClear(run[k - 1], run[k]);
    return callouts.placeFor(start, {canvas.widthOf(startLabelOn(canvas), smallType) + 6, 16},
                             plot.area, 11);
}

void drawStartAndMinimisers(Canvas& canvas, const Plot& plot, const LossBackground& background,
                            const TrajectoryScene& scene)
{
    for (const Vector& minimiser : scene.slice.minimisers())
        if (const QPointF point = plot.map(background.place(minimiser)); isInside(point, plot.area))
            drawStar(canvas, point);
    const QPointF start = plot.map(background.place(scene.start));
    if (!isInside(start, plot.area))
        return;
    canvas.disc(start, 6.5, canvas.theme().paper, QPen(canvas.theme().ink, 1.5));
    canvas.parts().handle = {start - QPointF(12, 12), QSizeF(24, 24)};
}

void drawPaths(Canvas& canvas, const Plot& plot, const LossBackground& background,
               const TrajectoryScene& scene, double measurements)
{
    const Theme& theme = canvas.theme();
    const Experiment& experiment = scene.snapshot->plan->experiment;
    const std::vector<std::size_t> shown = scene.shownMethods();
    for (const std::size_t i : shown) {
        const QPolygonF dots = background.map(plot, scene.cloudAt(i, measurements));
        canvas.dots(dots, plot.area, 1.8,
                    translucent(penOf(theme, experiment.methods, i).color(),
                                dots.size() > 300 ? 0.3 : 0.5));
    }
    std::vector<std::pair<QPointF, QColor>> heads;
    QRectF notes = plot.area.adjusted(0, 0, 0, -2);
    for (const std::size_t i : shown) {
        const MethodProgress& method = scene.snapshot->methods[i];
        const std::size_t now = checkpointAt(method, measurements);
        const QPen pen = penOf(theme, experiment.methods, i);
        const QPolygonF points = background.map(plot, std::span(scene.paths[i]).first(now + 1));
        canvas.polyline(thinToDistance(points, canvas.renderTarget().screen ? 2.5 : 0.5), plot.area,
                        pen);
        drawSwitches(canvas, plot, method.curve, points, pen.color());
        if (const Ellipse& ellipse = method.curve[now].ellipse; !ellipse.axes.empty())
            canvas.polyline(background.map(plot, projectedOutline(ellipse, scene.slice)), plot.area,
                            QPen(pen.color(), 1.2));
        if (isInside(points.back(), plot.area))
            heads.emplace_back(points.back(), pen.color());
        else if (std::isnan(method.curve[now].x[0]) && notes.height() > plot.area.height() * 0.7)
            canvas.label({plot.area.left(), takeBottom(notes, lineHeight).center().y()}, plot.area,
                         toQt(experiment.methods[i].name) +
                             (std::isfinite(scene.slice.plan->truth->lossAtStart)
                                  ? " has diverged"
                                  : " cannot start"),
                         {theme.error, 11});
    }
    for (const auto& [point, colour] : heads)
        canvas.disc(point, 5, colour, QPen(theme.paper, 1.2));
    drawStartAndMinimisers(canvas, plot, background, scene);
}

/// The viewport around x* and the last third of each path up to the playhead.
Viewport followedViewport(const TrajectoryScene& scene, double measurements)
{
    const Landscape& landscape = *scene.slice.plan->truth;
    measurements = std::min(measurements, static_cast<double>(scene.slice.plan->experiment.budget));
    const Viewport whole = scene.fitted();
    Path points;
    for (const std::size_t i : scene.shownMethods()) {
        const MethodProgress& method = scene.snapshot->methods[i];
        const std::size_t now = checkpointAt(method, measurements);
        for (std::size_t k = checkpointAt(method, 0.66 * measurements - 10); k <= now; ++k)
            if (const PlanePoint& point = scene.paths[i][k];
                point[0] > whole.across.low && point[0] < whole.across.high)
                points.push_back(point);
        if (landscape.hasOptimum() && !std::isnan(method.curve[now].x[0]))
            points.push_back(scene.slice.project(landscape.nearestMinimiser(method.curve[now].x)));
    }
    return points.empty() ? whole : viewportAround(points, 0.5, scene.slice.hasEqualScales());
}

void drawScene(Canvas& canvas, QRectF box, const TrajectoryPointer& scene, const Viewport& viewport)
{
    const Theme& theme = canvas.theme();
    const Slice& slice = scene->slice;
    LossBackground background(canvas, scene->sampler, slice, viewport);
    if (!background.canPlace())
        return;

    std::vector<LegendItem> items =
        methodLegendItems(canvas, scene->snapshot->plan->experiment, scene->paths.size());
    if (!scene->ideal.empty())
        items.push_back(idealPathLegendItem(theme));
    QStringList notes{slice.description()};
    if (std::ranges::any_of(scene->shownMethods(), [&](std::size_t i) {
            return scene->snapshot->methods[i].curve.back().switches > 0;
        }))
        notes << "○ marks a step along the conjugate direction";
    if (std::ranges::any_of(scene->shownMethods(), [&](std::size_t i) {
            return !scene->snapshot->methods[i].curve.front().ellipse.axes.empty();
        }))
        notes << "A method places its next measurements on or about its ellipse";
    drawFootnote(canvas, box, notes.join('\n'));
    const Legend legend(canvas, items, box);
    const Plot plot = background.layOut(canvas, box);
    background.draw(canvas, plot);
    drawAxes(canvas, box, plot);
    drawIdealPath(canvas, plot.area, *scene,
                  [&](const Path& path) { return background.map(plot, path); });

    drawStarts(canvas, plot, background, *scene);
    QPolygonF covered;
    if (isInside(plot.map(background.place(scene->start)), plot.area)) {
        // The label is drawn before the paths, so that it never hides them.
        const QRectF label = placeOfStartLabel(canvas, plot, background, *scene);
        canvas.label(label.center(), plot.area, startLabelOn(canvas), smallType);
        covered << QPolygonF(20, label.topLeft()) << QPolygonF(20, label.bottomRight());
    }
    for (std::size_t i = 0; i < scene->paths.size() && !items.empty(); ++i)
        covered << thinToDistance(background.map(plot, scene->paths[i]), 2)
                << background.map(plot, scene->cloudAt(i, infinity));
    legend.drawInside(plot.area, covered);
    canvas.animate([plot, background, scene](Canvas& live, const PlayheadPosition& playhead) {
        drawPaths(live, plot, background, *scene, playhead.measurements);
    });
    canvas.parts().tips.push_back({plot.area, [plot, background](const QPointF& point) {
                                       return background.tipAt(plot.unmap(point));
                                   }});
}

} // namespace

TrajectoryScene::TrajectoryScene(SnapshotPointer run, Slice shown)
    : snapshot(std::move(run)), slice(std::move(shown)), start(slice.plan->truth->start),
      scatter(slice.plan->truth->scatter)
{
    for (const MethodProgress& method : snapshot->methods) {
        Path& path = paths.emplace_back();
        for (const Checkpoint& at : method.curve)
            path.push_back(slice.project(at.x));
    }
    if (snapshot->cloudPlane == slice.plane)
        cloud = snapshot;
    viewport = fitted();
}

std::vector<std::size_t> TrajectoryScene::shownMethods() const
{
    std::vector<std::size_t> shown = visibleMethods(snapshot->plan->experiment.methods);
    std::erase_if(shown, [this](std::size_t i) { return i >= paths.size(); });
    return shown;
}

Path TrajectoryScene::cloudAt(std::size_t method, double measurements) const
{
    Path points;
    if (!cloud)
        return points;
    const PlanePoint origin = slice.project(slice.plane.through);
    const MethodProgress& progress = cloud->methods[method];
    for (const CloudPoint& offset : progress.curve[checkpointAt(progress, measurements)].cloud)
        points.push_back({origin[0] + offset[0], origin[1] + offset[1]});
    return points;
}

std::size_t checkpointAt(const MethodProgress& method, double measurements)
{
    return method.indexAt(static_cast<std::int64_t>(std::min(measurements, 1e18)));
}

void drawStar(Canvas& canvas, const QPointF& centre, bool hollow)
{
    QPolygonF star;
    for (int k = 0; k < 10; ++k)
        star << centre + QLineF::fromPolar(k % 2 == 0 ? 8 : 3.4, 90 + 36 * k).p2();
    const Theme& theme = canvas.theme();
    canvas.painter().setPen(QPen(hollow ? theme.ink : theme.paper, 0.8));
    canvas.painter().setBrush(hollow ? QColor(Qt::transparent) : theme.ink);
    canvas.painter().drawPolygon(star);
}

LegendItem idealPathLegendItem(const Theme& theme)
{
    return {"ideal gradient path", QPen(theme.ink, 1.2)};
}

void drawIdealPath(Canvas& canvas, const QRectF& bounds, const TrajectoryScene& scene,
                   const std::function<QPolygonF(const Path&)>& place)
{
    if (scene.ideal.empty())
        return;
    if (canvas.parts().scope.hiddenAfter == infinity)
        canvas.polyline(thinToDistance(place(scene.ideal), 1), bounds,
                        idealPathLegendItem(canvas.theme()).pen);
    const PlanePoint& start = scene.ideal[0];
    const PlanePoint& uphill = scene.gradient;
    const double length =
        0.11 * (scene.viewport.across.high - scene.viewport.across.low) / norm(uphill);
    if (!std::isfinite(length))
        return;
    const QPolygonF line =
        place({start, {start[0] + length * uphill[0], start[1] + length * uphill[1]}});
    if (!isInside(line.first(), bounds) || !isInside(line.last(), bounds))
        return;
    canvas.arrow(line.first(), line.last(), bounds, QPen(canvas.theme().ink, 2.5));
    Callouts callouts;
    callouts.keepClear(line.first(), line.last());
    callouts.add(line.last(), "gradient g", {.size = 12, .bold = true});
    callouts.draw(canvas, bounds);
}

Viewport TrajectoryScene::fitted() const
{
    Path points = scatterCorners(*this);
    points.push_back(slice.project(start));
    const std::span minimisers = slice.minimisers();
    for (const Vector& minimiser :
         minimisers.size() > fewMinimisers ? minimisers.first(3) : minimisers)
        points.push_back(slice.project(minimiser));
    const Viewport near =
        viewportAround(points, slice.plan->hasOptimum() ? 1.2 : 100, slice.hasEqualScales());
    for (const Path& path : paths)
        for (const PlanePoint& point : path)
            if (point[0] > near.across.low && point[0] < near.across.high &&
                point[1] > near.up.low && point[1] < near.up.high)
                points.push_back(point);
    return slice.trimmedToBounds(viewportAround(points, 0.3, slice.hasEqualScales()));
}

Figure trajectoryFigure(TrajectoryScene scene)
{
    return [shared = std::make_shared<const TrajectoryScene>(std::move(scene))](Canvas& canvas,
                                                                                const QRectF& box) {
        if (shared->follow)
            canvas.animate([shared, box](Canvas& live, const PlayheadPosition& playhead) {
                drawScene(live, box, shared, followedViewport(*shared, playhead.measurements));
            });
        else
            drawScene(canvas, box, shared, shared->viewport);
    };
}

} // namespace perturblab::ui
