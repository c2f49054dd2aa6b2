#include "ui/views/trajectories/trajectory_figure.h"

#include "ui/base/strings.h"
#include "ui/document/edits.h"
#include "ui/figure/geometry.h"
#include "ui/figure/legend.h"
#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

using ScenePointer = std::shared_ptr<const TrajectoryScene>;

std::size_t checkpointAt(const MethodProgress& method, double measurements)
{
    return method.indexAt(static_cast<std::int64_t>(std::min(measurements, 1e18)));
}

std::vector<std::size_t> shownMethods(const TrajectoryScene& scene)
{
    std::vector<std::size_t> shown;
    for (std::size_t i = 0; i < scene.paths.size(); ++i)
        if (!scene.snapshot->plan->experiment.methods[i].hidden)
            shown.push_back(i);
    return shown;
}

void drawStar(Canvas& canvas, const QPointF& centre)
{
    QPolygonF star;
    for (int k = 0; k < 10; ++k)
        star << centre + QLineF::fromPolar(k % 2 == 0 ? 8 : 3.4, 90 + 36 * k).p2();
    canvas.painter().setPen(QPen(canvas.theme().paper, 0.8));
    canvas.painter().setBrush(canvas.theme().ink);
    canvas.painter().drawPolygon(star);
}

QPolygonF cloudDots(const Plot& plot, const Slice& slice, const Checkpoint& at)
{
    const PlanePoint origin = slice.project(slice.plane.through);
    QPolygonF dots;
    for (const CloudPoint& offset : at.cloud) {
        const PlanePoint point{origin[0] + offset[0], origin[1] + offset[1]};
        dots << plot.map(slice.isCurve() ? slice.place(Vector{point[0]}) : point);
    }
    return dots;
}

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

void drawLandmarks(Canvas& canvas, const Plot& plot, const TrajectoryScene& scene)
{
    for (const Vector& minimiser : scene.slice.plan->landscape->minimisers)
        if (const QPointF point = plot.map(scene.slice.place(minimiser));
            isInside(point, plot.area))
            drawStar(canvas, point);
    const QPointF start = plot.map(scene.slice.place(scene.start));
    if (!isInside(start, plot.area))
        return;
    canvas.disc(start, 6.5, canvas.theme().paper, QPen(canvas.theme().ink, 1.5));
    canvas.parts().handle = {start - QPointF(12, 12), QSizeF(24, 24)};
    canvas.label(start + QPointF(0, start.y() > plot.area.top() + 28 ? -19 : 19), plot.area,
                 canvas.medium().screen ? "start (drag me)" : "start", smallType);
}

void drawPaths(Canvas& canvas, const Plot& plot, const TrajectoryScene& scene, double measurements)
{
    const Theme& theme = canvas.theme();
    const Experiment& experiment = scene.snapshot->plan->experiment;
    const std::vector<std::size_t> shown = shownMethods(scene);
    for (const std::size_t i : shown) {
        const MethodProgress& method = scene.snapshot->methods[i];
        const Checkpoint& at = method.curve[checkpointAt(method, measurements)];
        if (scene.cloud && scene.snapshot->cloudPlane == scene.slice.plane)
            canvas.dots(cloudDots(plot, scene.slice, at), plot.area, 1.8,
                        translucent(theme.colour(styleOf(experiment, i)),
                                    at.cloud.size() > 300 ? 0.3 : 0.5));
    }
    std::vector<std::pair<QPointF, QColor>> heads;
    QRectF notes = plot.area.adjusted(0, 0, 0, -2);
    for (const std::size_t i : shown) {
        const MethodProgress& method = scene.snapshot->methods[i];
        const std::size_t now = checkpointAt(method, measurements);
        const QPen pen = theme.pen(styleOf(experiment, i));
        const QPolygonF points = plot.map(scene.paths[i]).first(static_cast<qsizetype>(now) + 1);
        canvas.polyline(thinToDistance(points, canvas.medium().screen ? 2.5 : 0.5), plot.area, pen);
        drawSwitches(canvas, plot, method.curve, points, pen.color());
        if (isInside(points.back(), plot.area))
            heads.emplace_back(points.back(), pen.color());
        else if (std::isnan(method.curve[now].x[0]) && notes.height() > plot.area.height() * 0.7)
            canvas.label({plot.area.left(), takeBottom(notes, lineHeight).center().y()}, plot.area,
                         toQt(experiment.methods[i].name) + " has diverged", {theme.error, 11});
    }
    for (const auto& [point, colour] : heads)
        canvas.disc(point, 5, colour, QPen(theme.paper, 1.2));
    drawLandmarks(canvas, plot, scene);
}

/// Around x* and the last third of what has been played.
Viewport followedViewport(const TrajectoryScene& scene, double measurements)
{
    const Landscape& landscape = *scene.slice.plan->landscape;
    measurements = std::min(measurements, static_cast<double>(scene.slice.plan->experiment.budget));
    const Viewport whole = scene.fitted();
    Path points;
    for (const std::size_t i : shownMethods(scene)) {
        const MethodProgress& method = scene.snapshot->methods[i];
        const std::size_t now = checkpointAt(method, measurements);
        for (std::size_t k = checkpointAt(method, 0.66 * measurements - 10); k <= now; ++k)
            if (const PlanePoint& point = scene.paths[i][k];
                point[0] > whole.across.low && point[0] < whole.across.high)
                points.push_back(point);
        if (landscape.hasOptimum() && !std::isnan(method.curve[now].x[0]))
            points.push_back(scene.slice.place(landscape.nearestMinimiser(method.curve[now].x)));
    }
    for (PlanePoint& point : points)
        point[1] = scene.slice.isCurve() ? 0 : point[1];
    return points.empty() ? whole : viewportAround(points, 0.5);
}

void drawScene(Canvas& canvas, QRectF box, const ScenePointer& scene, const Viewport& viewport)
{
    const Theme& theme = canvas.theme();
    const Slice& slice = scene->slice;
    const QPen idealPen(theme.ink, 1.2);
    std::vector<LegendItem> items;
    for (std::size_t i = 0; i < scene->paths.size() && canvas.medium().alone; ++i)
        items.push_back(legendItemFor(theme, scene->snapshot->plan->experiment, i));
    if (!scene->ideal.empty())
        items.push_back({"ideal gradient path", idealPen});
    QStringList notes{slice.description()};
    if (std::ranges::any_of(shownMethods(*scene), [&](std::size_t i) {
            return scene->snapshot->methods[i].curve.back().switches > 0;
        }))
        notes << "○ marks a step along the conjugate direction";
    const TextStyle small{theme.muted, 11};
    QRectF foot = takeBottom(box, canvas.heightOf(notes.join('\n'), box.width(), small));
    canvas.paragraph(foot, notes.join('\n'), small);

    const Legend legend(canvas, items, box);
    const Plot plot = slice.layOut(canvas, box, viewport);
    scene->backdrop->draw(canvas, plot, slice);
    drawAxes(canvas, box, plot);
    canvas.polyline(thinToDistance(plot.map(scene->ideal), 1), plot.area, idealPen);

    const QPointF startLabel = plot.map(slice.place(scene->start)) - QPointF(0, 19);
    QPolygonF covered =
        QPolygonF(20, startLabel - QPointF(35, 0)) + QPolygonF(20, startLabel + QPointF(35, 0));
    for (const Path& path : scene->paths)
        covered << (items.empty() ? QPolygonF() : thinToDistance(plot.map(path), 2));
    for (const MethodProgress& method : scene->snapshot->methods)
        if (!items.empty() && scene->cloud)
            covered << cloudDots(plot, slice, method.curve.back());
    legend.drawInside(plot.area, covered);
    canvas.animate([plot, scene](Canvas& live, const Moment& moment) {
        drawPaths(live, plot, *scene, moment.measurements);
    });
    canvas.parts().tips.push_back(
        {plot.area, [plot, scene](const QPointF& point) {
             const Slice& shown = scene->slice;
             const PlanePoint at = plot.unmap(point);
             const double loss =
                 shown.plan->landscape->loss->at(shown.plane.movedTo(shown.plane.through, at));
             return "L" + prettyVector(VectorView(at).first(shown.isCurve() ? 1 : 2)) +
                    (std::isnan(loss) ? " is undefined" : " = " + prettyNumber(loss, 4));
         }});
}

} // namespace

TrajectoryScene::TrajectoryScene(SnapshotPointer run, Slice shown)
    : snapshot(std::move(run)), slice(std::move(shown)), start(slice.plan->landscape->start)
{
    for (const MethodProgress& method : snapshot->methods) {
        Path& path = paths.emplace_back();
        for (const Checkpoint& at : method.curve)
            path.push_back(slice.place(at.x));
    }
    viewport = fitted();
}

Viewport TrajectoryScene::fitted() const
{
    Path points{slice.project(start)};
    const std::span minimisers = slice.plan->landscape->minimisers;
    for (const Vector& minimiser :
         minimisers.size() > fewMinimisers ? minimisers.first(3) : minimisers)
        points.push_back(slice.project(minimiser));
    const Viewport near = viewportAround(points, slice.plan->landscape->hasOptimum() ? 1.2 : 100);
    for (const Path& path : paths)
        for (const PlanePoint& point : path)
            if (const double up = slice.isCurve() ? 0 : point[1];
                point[0] > near.across.low && point[0] < near.across.high && up > near.up.low &&
                up < near.up.high)
                points.push_back({point[0], up});
    return viewportAround(points, 0.3);
}

Figure trajectoryFigure(TrajectoryScene scene)
{
    return [shared = std::make_shared<const TrajectoryScene>(std::move(scene))](Canvas& canvas,
                                                                                const QRectF& box) {
        if (shared->follow)
            canvas.animate([shared, box](Canvas& live, const Moment& moment) {
                drawScene(live, box, shared, followedViewport(*shared, moment.measurements));
            });
        else
            drawScene(canvas, box, shared, shared->viewport);
    };
}

} // namespace perturblab::ui
