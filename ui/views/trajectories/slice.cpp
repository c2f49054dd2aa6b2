#include "ui/views/trajectories/slice.h"

#include "ui/base/strings.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/trajectories/contours.h"

namespace perturblab::ui {
namespace {

Vector evenlyOver(double from, double to, std::size_t count)
{
    Vector values(count);
    for (std::size_t k = 0; k < count; ++k)
        values[k] = std::lerp(from, to, static_cast<double>(k) / static_cast<double>(count - 1));
    return values;
}

/// Contours are drawn on the spot so that they always cover the view; a dear loss gets fewer
/// samples.
double affordableSamples(const Problem& problem, bool screen)
{
    const double nanoseconds = static_cast<double>(problem.dimension + 5) +
                               4 * static_cast<double>(problem.formula.size());
    return (screen ? 6e6 : 2e8) / nanoseconds;
}

/// Returns whether the loss is undefined somewhere in view.
bool drawContours(Canvas& canvas, const Plot& plot, const Slice& slice)
{
    const Theme& theme = canvas.theme();
    const QRectF& area = plot.area;
    const double samples =
        affordableSamples(slice.plan->experiment.problem, canvas.medium().screen);
    const double spacing = std::max(canvas.medium().screen ? 3.0 : 2.0,
                                    std::sqrt(area.width() * area.height() / samples));
    const auto countFor = [spacing](double length) {
        return static_cast<std::size_t>(length / spacing) + 3;
    };
    const Matrix grid =
        sampleLoss(*slice.plan->landscape->loss, slice.plane,
                   evenlyOver(plot.x.range.low, plot.x.range.high, countFor(area.width())),
                   evenlyOver(plot.y.range.high, plot.y.range.low, countFor(area.height())));
    const Vector levels = contourLevels(grid, 13);
    const QColor highest = mixed(theme.paper, theme.muted, levels.empty() ? 0.05 : 0.24);
    const QPen outline(mixed(theme.paper, theme.muted, 0.42), 0.75);
    QPainter& painter = canvas.painter();
    painter.setPen(Qt::NoPen);
    const bool hasHoles =
        std::ranges::any_of(grid.values, [](double value) { return std::isnan(value); });
    if (hasHoles) {
        canvas.box(area, mixed(theme.paper, theme.error, 0.12));
        painter.setPen(outline);
    }
    painter.setBrush(highest);
    painter.drawPath(regionBelow(grid, infinity, area));
    painter.setPen(outline);
    for (std::size_t k = levels.size(); k-- > 0;) {
        painter.setBrush(mixed(theme.paper, highest,
                               static_cast<double>(k) / static_cast<double>(levels.size())));
        painter.drawPath(regionBelow(grid, levels[k], area));
    }

    return hasHoles;
}

Vector curveOver(const Slice& slice, const Vector& x)
{
    return sampleLoss(*slice.plan->landscape->loss, slice.plane, x, Vector{0}).values;
}

void drawCurve(Canvas& canvas, const Plot& plot, const Slice& slice)
{
    const Vector x = evenlyOver(plot.x.range.low, plot.x.range.high, 400);
    const Vector loss = curveOver(slice, x);
    QPolygonF points;
    for (std::size_t k = 0; k < x.size(); ++k)
        points << plot.map({x[k], loss[k]});
    drawGrid(canvas, plot);
    canvas.polyline(points, plot.area, QPen(canvas.theme().muted, 1.5));
}

void drawBounds(Canvas& canvas, const Plot& plot, const Slice& slice)
{
    const Landscape& landscape = *slice.plan->landscape;
    if (!landscape.bounded || !slice.coordinates)
        return;
    const auto [i, j] = *slice.coordinates;
    const auto held = [](const Axis& axis, double value) {
        return std::clamp(value, axis.valueAt(-0.1), axis.valueAt(1.1));
    };
    const QRectF inside(plot.map({held(plot.x, landscape.lower[i]),
                                  held(plot.y, slice.isCurve() ? infinity : landscape.upper[j])}),
                        plot.map({held(plot.x, landscape.upper[i]),
                                  held(plot.y, slice.isCurve() ? -infinity : landscape.lower[j])}));
    QPainterPath outside;
    outside.addRect(plot.area);
    outside.addRect(inside & plot.area);
    canvas.painter().fillPath(outside, translucent(canvas.theme().paper, 0.6));
    canvas.polyline(inside, plot.area, QPen(canvas.theme().muted, 1.2, Qt::DashLine));
}

} // namespace

PlanePoint Slice::project(VectorView x) const
{
    return coordinates && !isCurve() ? PlanePoint{x[(*coordinates)[0]], x[(*coordinates)[1]]}
                                     : plane.project(x);
}

PlanePoint Slice::place(VectorView x) const
{
    return isCurve() ? PlanePoint{x[0], plan->landscape->loss->at(x)} : project(x);
}

QString Slice::axisName(std::size_t axis) const
{
    if (isCurve())
        return axis == 0 ? "x" : "L(x)";
    return coordinates ? subscripted("x", (*coordinates)[axis])
                       : QString("principal axis %1").arg(axis + 1);
}

QString Slice::description() const
{
    const Landscape& landscape = *plan->landscape;
    if (landscape.dimension <= 2)
        return {};
    return QString("Slice through %1 in %2 dimensions; paths are projected onto it")
        .arg(landscape.hasOptimum() ? "x*" : "the start")
        .arg(landscape.dimension);
}

Plot Slice::layOut(const Canvas& canvas, const QRectF& box, const Viewport& viewport) const
{
    const Axis across{axisName(0), viewport.across};
    if (!isCurve())
        return layOutEqualPlot(canvas, box, across, {axisName(1), viewport.up});
    Extent losses;
    for (const double loss : curveOver(*this, evenlyOver(across.range.low, across.range.high, 400)))
        losses.add(loss);
    return layOutPlot(canvas, box, across, {axisName(1), losses.range(0.12)});
}

Slice coordinateSlice(const PlanPointer& plan, std::size_t across, std::size_t up)
{
    if (up == across)
        up = across == 0 ? 1 : 0;
    return {plan, coordinatePlane(*plan->landscape, across, up), {{across, up}}};
}

Slice principalSlice(const Snapshot& snapshot)
{
    std::vector<Vector> points;
    const std::size_t each =
        std::max<std::size_t>(60 / std::max<std::size_t>(snapshot.methods.size(), 1), 3);
    for (const MethodProgress& method : snapshot.methods)
        for (const double share : evenlyOver(0, 1, each)) // Squared: paths move most at first.
            points.push_back(method
                                 .curve[static_cast<std::size_t>(
                                     share * share * static_cast<double>(method.curve.size() - 1))]
                                 .x);
    return {snapshot.plan, principalPlane(*snapshot.plan->landscape, points), std::nullopt};
}

void Backdrop::draw(Canvas& canvas, const Plot& plot, const Slice& slice)
{
    bool hasHoles = false;
    if (slice.isCurve()) {
        drawCurve(canvas, plot, slice);
    } else if (!canvas.medium().screen) {
        hasHoles = drawContours(canvas, plot, slice);
    } else {
        const double scale = canvas.painter().deviceTransform().m11();
        const QRectF area = plot.area.adjusted(-0.5, -0.5, 0.5, 0.5);
        Problem problem = slice.plan->experiment.problem;
        problem.start.clear();
        problem.sigma = 0;
        const std::array placing{plot.x.range.low,
                                 plot.x.range.high,
                                 plot.y.range.low,
                                 plot.y.range.high,
                                 area.width(),
                                 area.height(),
                                 scale};
        if (Key key(problem, slice.plane.movedTo(slice.plane.through, {0, 0}), slice.plane.u,
                    slice.plane.v, placing, &canvas.theme());
            key != key_) {
            key_ = std::move(key);
            picture_ = QImage((area.size() * scale).toSize(), QImage::Format_RGB32);
            picture_.setDevicePixelRatio(scale);
            picture_.fill(canvas.theme().paper);
            QPainter painter(&picture_);
            painter.translate(-area.topLeft());
            Canvas kept(painter, canvas.medium(), canvas.parts());
            pictureHasHoles_ = drawContours(kept, plot, slice);
        }
        hasHoles = pictureHasHoles_;
        canvas.painter().drawImage(area.topLeft(), picture_);
    }
    drawBounds(canvas, plot, slice);
    if (hasHoles)
        canvas.label(plot.area.bottomRight(), plot.area, "red: L is undefined",
                     {canvas.theme().error, 11});
}

} // namespace perturblab::ui
