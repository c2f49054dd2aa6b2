#include "core/report/result_files.h"
#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/panels.h"
#include "ui/views/measured.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {
namespace {

/// A chart needs this much room to be read.
constexpr QSizeF leastChart(170, 78);

void drawVariable(Canvas& canvas, const QRectF& box, const MeasuredScene& scene, std::size_t i)
{
    Chart chart{
        .x = {"measurements", {0, static_cast<double>(scene.experiment().budget)}, false, true},
        .legend = false,
        .playhead = {.measurementsPerUnit = 1},
        .keepsRange = true};
    Vector values;
    for (const std::size_t method : scene.shownMethods()) {
        Trace& trace = chart.traces.emplace_back(
            Trace{legendItemFor(canvas.theme(), scene.experiment().methods, method)});
        for (const RunRecord::Mark& mark : scene.record(method).marks) {
            trace.x.push_back(static_cast<double>(mark.measurements));
            trace.y.push_back(mark.x[i]);
            values.push_back(mark.x[i]);
        }
    }
    chart.y = scene.variableAxis(i, values);
    drawChart(canvas, box, std::move(chart));
}

void drawVariables(Canvas& canvas, QRectF box, const MeasuredScene& scene, std::size_t first)
{
    const std::size_t dimension = scene.experiment().problem.dimension;
    const auto fitting = [](double room, double each) {
        return static_cast<std::size_t>(std::max(room / each, 1.0));
    };
    const std::size_t mostColumns = fitting(box.width(), leastChart.width());
    const std::size_t count =
        std::min(dimension - first,
                 mostColumns * fitting(box.height() - 2 * lineHeight, leastChart.height()));
    if (count < dimension - first)
        canvas.reportNoRoom();
    if (count < dimension)
        drawFootnote(
            canvas, box,
            QString("Variables %1 to %2 of %3").arg(first + 1).arg(first + count).arg(dimension) +
                (canvas.renderTarget().screen ? ". ⋯ shows others." : ""));
    scene.drawLegend(canvas, box);

    const double squarest =
        std::sqrt(static_cast<double>(count) * box.width() / box.height() / 1.6);
    const std::size_t widest =
        std::clamp<std::size_t>(std::lround(std::ceil(squarest)), 1, mostColumns);
    const std::size_t rows = (count + widest - 1) / widest;
    const std::size_t columns = (count + rows - 1) / rows;
    const QSizeF size(box.width() / static_cast<double>(columns),
                      box.height() / static_cast<double>(rows));
    for (std::size_t k = 0; k < count; ++k) {
        const QPoint cell(static_cast<int>(k % columns), static_cast<int>(k / columns));
        drawVariable(
            canvas,
            {box.topLeft() + QPointF(cell.x() * size.width(), cell.y() * size.height()), size},
            scene, first + k);
    }
}

struct VariablesSettings {
    std::size_t first = 0; ///< The first variable that is shown.
};

ViewContent variablesContent(const ViewInput& input, const VariablesSettings& settings,
                             ComputeCache& /*cache*/)
{
    return {[scene = MeasuredScene(input), settings](Canvas& canvas, const QRectF& box) {
                drawVariables(canvas, box, scene, settings.first);
            },
            [snapshot = input.snapshot](std::ostream& out, const std::stop_token&) {
                writeTrajectories(out, *snapshot, {.allCoordinates = true});
            }};
}

} // namespace

ViewKind variablesViewKind()
{
    return {
        .entry = {"variables", "Variables", "The recommended value of each variable over time"},
        .defaults = {VariablesSettings(),
                     {coordinateSetting(&VariablesSettings::first, {"first", "First variable"})}},
        .measuredContent = withSettings(variablesContent),
        .canAnimate = true,
        .isPlottedWithoutTruth = true};
}

} // namespace perturblab::ui
