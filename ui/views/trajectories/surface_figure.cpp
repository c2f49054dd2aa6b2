#include "ui/views/trajectories/surface_figure.h"

#include "core/base/text.h"
#include "ui/base/strings.h"
#include "ui/figure/geometry.h"
#include "ui/figure/legend.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"

#include <QVector2D>
#include <QtMath>

#include <numbers>

namespace perturblab::ui {
namespace {

/// Projects a surface mesh into a box of the figure, as a camera sees it.
class SurfaceProjection {
public:
    SurfaceProjection(std::shared_ptr<const SurfaceMesh> mesh, const Camera& camera,
                      const QRectF& box)
        : mesh_(std::move(mesh))
    {
        const auto turn = static_cast<float>(qDegreesToRadians(camera.turn));
        const auto tilt = static_cast<float>(qDegreesToRadians(camera.tilt));
        const QVector3D away(std::sin(turn), std::cos(turn), 0);
        right_ = {away.y(), -away.x(), 0};
        upward_ = away * std::sin(tilt) + QVector3D(0, 0, heightScale * std::cos(tilt));
        toEye_ = -away * std::cos(tilt) + QVector3D(0, 0, std::sin(tilt) / heightScale);
        // The scale leaves room for any turn, so that the surface keeps its size as it rotates.
        const double depth = 2 * std::numbers::sqrt2 * std::sin(tilt);
        scale_ = std::max(
            std::min(box.width() / (2 * std::numbers::sqrt2), box.height() / (depth + upward_.z())),
            1.0);
        origin_ = box.center() + QPointF(0, scale_ * upward_.z() / 2);
    }

    const SurfaceMesh& mesh() const { return *mesh_; }
    const QVector3D& toEye() const { return toEye_; }

    QPointF project(const QVector3D& point) const
    {
        return origin_ + scale_ * QPointF(QVector3D::dotProduct(point, right_),
                                          -QVector3D::dotProduct(point, upward_));
    }

    /// Where a point of the plane appears on the surface. NaN if it is hidden or off the surface.
    QPointF seen(const PlanePoint& point) const
    {
        const QVector3D lifted = mesh_->lift(point);
        return std::isnan(lifted.z()) || mesh_->hides(lifted, toEye_)
                   ? QPointF(undefined, undefined)
                   : project(lifted);
    }

    /// The brightness of a cell with these diagonals, lit from over the viewer's left shoulder.
    double lightOn(QVector3D first, QVector3D second) const
    {
        first[2] *= heightScale;
        second[2] *= heightScale;
        const QVector3D lamp = (QVector3D(toEye_.x(), toEye_.y(), 0).normalized() * 0.35F -
                                right_ * 0.55F + QVector3D(0, 0, 0.8F))
                                   .normalized();
        return std::max(QVector3D::dotProduct(QVector3D::normal(first, second), lamp), 0.F);
    }

private:
    /// The height of the surface, where its base is 2 wide.
    static constexpr float heightScale = 1.1F;

    std::shared_ptr<const SurfaceMesh> mesh_;
    QVector3D right_;
    QVector3D upward_;
    QVector3D toEye_;
    double scale_;
    QPointF origin_;
};

using SurfacePointer = std::shared_ptr<const SurfaceScene>;

/// Draws the surface's cells from far to near, so that each covers those behind it.
void drawSurfaceCells(Canvas& canvas, const SurfaceProjection& projection)
{
    const SurfaceMesh& mesh = projection.mesh();
    const Theme& theme = canvas.theme();
    const std::size_t cells = mesh.size() - 1;
    const QColor low = theme.dark ? QColor(0x59637a) : QColor(0xffffff);
    const QColor high = theme.dark ? QColor(0x3d465a) : QColor(0xd3dbea);
    const QColor shadow = theme.dark ? QColor(0x12141a) : QColor(0x5d677c);
    QPainter& painter = canvas.painter();
    painter.setPen(Qt::NoPen);
    painter.setRenderHint(QPainter::Antialiasing, !canvas.renderTarget().screen);
    for (std::size_t k = 0; k < cells * cells; ++k) {
        const std::size_t row = projection.toEye().y() < 0 ? k / cells : cells - 1 - k / cells;
        const std::size_t column = projection.toEye().x() > 0 ? k % cells : cells - 1 - k % cells;
        const std::array corners{mesh.vertex(row, column), mesh.vertex(row + 1, column),
                                 mesh.vertex(row + 1, column + 1), mesh.vertex(row, column + 1)};
        const double height =
            (corners[0].z() + corners[1].z() + corners[2].z() + corners[3].z()) / 4;
        if (std::isnan(height))
            continue;
        std::array<QPointF, 4> quad;
        std::ranges::transform(corners, quad.begin(),
                               [&](const QVector3D& corner) { return projection.project(corner); });
        const QPointF first = quad[2] - quad[0];
        const QPointF second = quad[3] - quad[1];
        const bool isUnderside = first.x() * second.y() > first.y() * second.x();
        const double light =
            isUnderside ? 0.1
                        : projection.lightOn(corners[2] - corners[0], corners[3] - corners[1]);
        const QColor colour = mixed(shadow, mixed(low, high, height), 0.2 + 0.8 * light);
        painter.setBrush(colour);
        if (!canvas.renderTarget().screen) // Or viewers would show hairlines between the cells.
            painter.setPen(QPen(colour, 0.5, Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin));
        painter.drawConvexPolygon(quad.data(), 4);
    }
    painter.setRenderHint(QPainter::Antialiasing);
}

/// A path as it lies on the surface. Checkpoint k is at line[ends[k]].
struct DrapedPath {
    std::size_t method;
    QPolygonF line;
    std::vector<qsizetype> ends;
};

DrapedPath draped(const SurfaceProjection& projection, const Path& path, std::size_t method = 0)
{
    DrapedPath result{method, QPolygonF(1, projection.seen(path[0])), {0}};
    for (std::size_t k = 1; k < path.size(); ++k) {
        const PlanePoint& from = path[k - 1];
        const PlanePoint& to = path[k];
        const double length =
            (projection.mesh().lift(to) - projection.mesh().lift(from)).toVector2D().length();
        const int parts = length < 20 ? 1 + static_cast<int>(60 * length) : 1200;
        for (int i = 1; i <= parts && !std::isnan(length); ++i)
            result.line << projection.seen(
                {from[0] + (to[0] - from[0]) * i / parts, from[1] + (to[1] - from[1]) * i / parts});
        result.ends.push_back(result.line.size() - 1);
    }
    return result;
}

void drawMesh(Canvas& canvas, const SurfaceProjection& projection, const QRectF& bounds)
{
    const Axis& across = projection.mesh().across();
    const Axis& up = projection.mesh().up();
    constexpr int lines = 12;
    for (int k = 0; k <= lines; ++k) {
        const double share = static_cast<double>(k) / lines;
        const QPen pen(translucent(canvas.theme().ink, k % lines == 0 ? 0.55 : 0.16),
                       k % lines == 0 ? 1 : 0.7);
        for (const auto& [from, to] :
             {std::pair<PlanePoint, PlanePoint>{{across.valueAt(share), up.range.low},
                                                {across.valueAt(share), up.range.high}},
              {{across.range.low, up.valueAt(share)}, {across.range.high, up.valueAt(share)}}})
            for (const QPolygonF& run : clipPolyline(draped(projection, {from, to}).line, bounds))
                canvas.polyline(simplifyPolyline(run, 0.1), bounds, pen);
    }
}

/// Draws one edge of the surface's bounding box, with ticks and labels on the side `outward`.
/// Each tick's value is its share of the way along the edge.
void drawEdge(Canvas& canvas, const QPointF& from, const QPointF& to, QPointF outward,
              const std::vector<Tick>& ticks, const QString& title, const QRectF& bounds)
{
    const QPen pen(canvas.theme().muted, 1);
    outward /= std::max(std::hypot(outward.x(), outward.y()), 1e-9);
    const auto write = [&](const QPointF& at, const QString& text, const TextStyle& style) {
        const double width = canvas.widthOf(text, style);
        const double left = std::max(bounds.left(), std::min(at.x() + (outward.x() - 1) * width / 2,
                                                             bounds.right() - width));
        canvas.text({left, std::min(at.y() + 7 * outward.y(), bounds.bottom() - 8) - 8, width, 16},
                    Qt::AlignCenter, text, style);
    };
    canvas.line(from, to, pen);
    if (QLineF(from, to).length() < 40)
        return;
    for (const auto& [share, label] : ticks) {
        const QPointF at = from + share * (to - from);
        canvas.line(at, at + 4 * outward, pen);
        write(at + 6 * outward, label, {.size = 11});
    }
    const bool isUpright = from.x() == to.x();
    write(isUpright ? to - QPointF(0, 16)
                    : (from + to) / 2 + QPointF(34 * outward.x(), 24 * outward.y()),
          title, smallType);
}

void drawFrame(Canvas& canvas, const SurfaceProjection& projection, const Plot& plot)
{
    const float nearU = projection.toEye().x() > 0 ? 1 : -1;
    const float nearV = projection.toEye().y() > 0 ? 1 : -1;
    const auto floorAt = [&](float u, float v) { return projection.project({u, v, 0}); };
    const auto drawAxis = [&](const Axis& axis, const QPointF& from, const QPointF& to) {
        std::vector<Tick> ticks;
        // One tick alone gives no scale.
        for (double wanted = QLineF(from, to).length() / 50; ticks.size() < 2 && wanted < 30;
             ++wanted) {
            ticks.clear();
            for (const Tick& tick : axis.ticks(wanted))
                if (const double share = axis.fractionOf(tick.value); share > 0.04 && share < 0.96)
                    ticks.push_back({share, tick.label});
        }
        drawEdge(canvas, from, to, (from + to) / 2 - floorAt(0, 0), ticks, axis.title, plot.area);
    };
    canvas.polyline(QList{floorAt(-nearU, nearV), floorAt(-nearU, -nearV), floorAt(nearU, -nearV)},
                    plot.area, QPen(canvas.theme().rule, 1));
    drawAxis(plot.x, floorAt(-1, nearV), floorAt(1, nearV));
    drawAxis(plot.y, floorAt(nearU, -1), floorAt(nearU, 1));

    const float side = floorAt(nearU, -nearV).x() < floorAt(-nearU, nearV).x() ? 1 : -1;
    const QVector3D left(side * nearU, -side * nearV, 0);
    std::vector<Tick> ticks;
    for (const double height : {0.45, 0.9}) { // The roundest losses near these heights.
        for (int digits = 1; digits < 16; ++digits) {
            const double loss = roundToDigits(projection.mesh().lossAt(height), digits);
            if (const double at = projection.mesh().heightOf(loss); std::abs(at - height) < 0.1) {
                ticks.push_back({at, prettyNumber(loss, std::max(digits, 3))});
                break;
            }
        }
    }
    drawEdge(canvas, projection.project(left), projection.project(left + QVector3D(0, 0, 1)),
             {-1, 0}, ticks, projection.mesh().isCompressed() ? "L, log" : "L", plot.area);
}

void drawRuns(Canvas& canvas, const SurfaceProjection& projection, const QRectF& bounds,
              const SurfaceScene& surface, const std::vector<DrapedPath>& paths,
              double measurements)
{
    const TrajectoryScene& scene = surface.paths;
    const Theme& theme = canvas.theme();
    const Experiment& experiment = scene.snapshot->plan->experiment;
    const auto mark = [&](const PlanePoint& point, double radius, const QColor& fill,
                          const QPen& edge) {
        if (const QPointF at = projection.seen(point); isInside(at, bounds))
            canvas.disc(at, radius, fill, edge);
    };
    for (const DrapedPath& path : paths) {
        QPolygonF dots;
        for (const PlanePoint& point : scene.cloudAt(path.method, measurements))
            dots << projection.seen(point);
        canvas.dots(dots, bounds, 1.8,
                    translucent(penOf(theme, experiment.methods, path.method).color(),
                                dots.size() > 300 ? 0.3 : 0.5));
    }
    for (const DrapedPath& path : paths) {
        const std::size_t now = checkpointAt(scene.snapshot->methods[path.method], measurements);
        const QPen pen = penOf(theme, experiment.methods, path.method);
        const PlanePoint& head = scene.paths[path.method][now];
        canvas.polyline(thinToDistance(path.line.first(path.ends[now] + 1), 1.5), bounds, pen);
        for (const PlanePoint& probe :
             path.method == surface.selected && now < surface.probes.size() ? surface.probes[now]
                                                                            : Path()) {
            canvas.polyline(draped(projection, {head, probe}).line, bounds,
                            QPen(theme.ink, 1, Qt::DotLine));
            mark(probe, 3.5, theme.paper, QPen(pen.color(), 1.8));
        }
        mark(head, 5, pen.color(), QPen(theme.paper, 1.2));
    }
    mark(scene.slice.project(scene.start), 6, theme.paper, QPen(theme.ink, 1.5));
    for (const Vector& minimiser : scene.slice.minimisers()) {
        const QVector3D lifted = projection.mesh().lift(scene.slice.project(minimiser));
        const QPointF at = projection.project(lifted);
        if (!isInside(at, bounds))
            continue;
        const bool isBehind = projection.mesh().hides(lifted, projection.toEye());
        drawStar(canvas, at, isBehind);
        if (isBehind && scene.slice.plan->truth->minimisers.size() == 1)
            canvas.label(at + QPointF(0, 18), bounds, "x* is behind the surface", smallType);
    }
}

/// Looks in over the lowest part of the rim, from high enough to see x*.
Camera openCamera(const std::shared_ptr<const SurfaceMesh>& mesh, const TrajectoryScene& scene)
{
    Camera camera{mesh->bestTurn()};
    const Landscape& truth = *scene.slice.plan->truth;
    if (!truth.hasOptimum())
        return camera;
    const QVector3D optimum = mesh->lift(scene.slice.project(truth.nearestMinimiser(scene.start)));
    while (camera.tilt < 80 && mesh->hides(optimum, SurfaceProjection(mesh, camera, {}).toEye()))
        camera.tilt += 4;
    return camera;
}

void drawSurface(Canvas& canvas, QRectF box, const SurfacePointer& surface)
{
    const TrajectoryScene& scene = surface->paths;
    Plot plot{{},
              {scene.slice.axisName(0), scene.viewport.across},
              {scene.slice.axisName(1), scene.viewport.up}};
    canvas.restyle(plot.x, plot.y);
    const LossSamplesPointer samples =
        surfaceSamplesFor(canvas, scene.sampler, scene.slice, {plot.x.range, plot.y.range});
    if (!samples)
        return;
    if (std::ranges::none_of(samples->grid.values.values,
                             [](double loss) { return std::isfinite(loss); })) {
        canvas.message(box,
                       "The loss is undefined in all of this region. Move the start, under More.");
        return;
    }
    std::vector<LegendItem> items =
        methodLegendItems(canvas, scene.snapshot->plan->experiment,
                          scene.shownMethods().empty() ? 0 : scene.paths.size());
    if (!scene.ideal.empty())
        items.push_back(idealPathLegendItem(canvas.theme()));
    const Legend legend(canvas, items, box, Legend::Place::Above);
    QString note = scene.slice.description();
    if (canvas.showsExplanations())
        note += scene.shownMethods().empty() ? "\nThe ring is the start."
                                             : "\nThe large ring is the start, and small ones are "
                                               "probes. ";
    drawFootnote(canvas, box, note + (canvas.renderTarget().screen ? " Drag to turn." : ""));

    const auto mesh = std::make_shared<const SurfaceMesh>(samples->grid);
    const Camera camera = surface->camera ? *surface->camera : openCamera(mesh, scene);
    if (canvas.renderTarget().screen)
        *surface->used = camera;
    plot.area = box;
    plot.x.range = mesh->across().range;
    plot.y.range = mesh->up().range;
    const SurfaceProjection projection(mesh, camera, box.adjusted(34, 0, -14, -18));
    drawFrame(canvas, projection, plot);
    drawSurfaceCells(canvas, projection);
    drawMesh(canvas, projection, box);
    drawIdealPath(canvas, box, scene,
                  [&](const Path& path) { return draped(projection, path).line; });
    canvas.parts().plots.push_back(plot);

    const auto paths = std::make_shared<std::vector<DrapedPath>>();
    for (const std::size_t method : scene.shownMethods())
        paths->push_back(draped(projection, scene.paths[method], method));
    canvas.animate(
        [projection, box, surface, paths](Canvas& live, const PlayheadPosition& playhead) {
            drawRuns(live, projection, box, *surface, *paths, playhead.measurements);
        });
}

} // namespace

Figure surfaceFigure(SurfaceScene scene)
{
    return [shared = std::make_shared<const SurfaceScene>(std::move(scene))](
               Canvas& canvas, const QRectF& box) { drawSurface(canvas, box, shared); };
}

} // namespace perturblab::ui
