#include "ui/views/trajectories/points_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/geometry.h"
#include "ui/figure/heat_map.h"
#include "ui/figure/legend.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

struct PointsScene : MeasuredScene {
    std::array<std::size_t, 2> coordinates;
    Axis values;

    bool isFlat() const { return experiment().problem.dimension == 1; }

    PlanePoint place(VectorView x, double value) const
    {
        return {x[coordinates[0]], isFlat() ? value : x[coordinates[1]]};
    }

    /// The axis for coordinate k. Each variable has its own unit, so the two scales may differ.
    Axis axis(std::size_t k) const
    {
        if (isFlat() && k == 1)
            return values;
        Vector shown;
        for (std::size_t row = 0; row < record(selected).points.rows; ++row)
            shown.push_back(record(selected).points(row, coordinates[k]));
        for (const std::size_t method : shownMethods())
            for (const RunRecord::Mark& mark : record(method).marks)
                shown.push_back(mark.x[coordinates[k]]);
        return variableAxis(coordinates[k], shown);
    }
};

void drawMeasuredPoints(Canvas& canvas, const Plot& plot, const PointsScene& scene,
                        double measurements)
{
    const Theme& theme = canvas.theme();
    const RunRecord& record = scene.record(scene.selected);
    for (std::size_t k = 0; k < record.values.size() && static_cast<double>(k) < measurements;
         k += scene.stride(scene.selected)) {
        const double value = record.values[k];
        const QPointF at = plot.map(
            scene.place(record.points.row(k), std::isnan(value) ? plot.y.valueAt(0.98) : value));
        if (!isInside(at, plot.area))
            continue;
        if (std::isnan(value))
            canvas.cross(at, 3, QPen(theme.error, 1.4));
        else
            canvas.disc(at, 3, sequentialColour(scene.values.fractionOf(value)));
    }
    for (const std::size_t method : scene.shownMethods()) {
        QPolygonF path;
        for (const RunRecord::Mark& mark : scene.record(method).marks)
            if (static_cast<double>(mark.measurements) <= measurements)
                path << plot.map(scene.place(mark.x, mark.trend));
        const QPen pen = penOf(theme, scene.experiment().methods, method);
        canvas.polyline(thinToDistance(path, 1.5), plot.area, pen);
        if (isInside(path.front(), plot.area))
            canvas.disc(path.front(), 6, theme.paper, QPen(theme.ink, 1.5));
        if (isInside(path.back(), plot.area))
            canvas.disc(path.back(), 5.5, pen.color(), QPen(theme.paper, 1.5));
    }
}

} // namespace

Figure measuredPointsFigure(const MeasuredScene& scene, std::array<std::size_t, 2> coordinates,
                            const std::optional<Viewport>& viewport)
{
    const PointsScene points{scene, coordinates, scene.valueAxis({scene.selected})};
    return [points, viewport](Canvas& canvas, QRectF box) {
        const bool anyFailed = std::ranges::any_of(points.record(points.selected).values,
                                                   [](double value) { return std::isnan(value); });
        const QString key = (points.stride(points.selected) > 1 ? "Some points measured by "
                                                                : "Points measured by ") +
                            toQt(points.experiment().methods[points.selected].name) +
                            (anyFailed ? "; × failed" : "") + ". Paths begin at the ring.";
        drawFootnote(canvas, box, key);
        points.drawLegend(canvas, box);

        const QRectF bar = takeRight(box, 74);
        std::array axes{points.axis(0), points.axis(1)};
        if (viewport && !axes[0].logarithmic && !axes[1].logarithmic) {
            axes[0].range = viewport->across;
            axes[1].range = viewport->up;
        }
        const Plot plot = layOutPlot(canvas, box, axes[0], axes[1]);
        drawGrid(canvas, plot);
        drawAxes(canvas, box, plot);
        drawColourBar(canvas, {bar.left(), plot.area.top(), bar.width(), plot.area.height()},
                      points.values, sequentialColour);
        canvas.animate([plot, points](Canvas& live, const PlayheadPosition& playhead) {
            drawMeasuredPoints(live, plot, points, playhead.measurements);
        });
    };
}

} // namespace perturblab::ui
