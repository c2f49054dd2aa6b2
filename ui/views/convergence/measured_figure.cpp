#include "ui/views/convergence/measured_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/panels.h"

namespace perturblab::ui {
namespace {

QString outlierNote(std::int64_t count, const QString& side)
{
    if (count == 0)
        return {};
    return " " + counted(count, "measurement") + (count == 1 ? " lies " : " lie ") + side +
           " the plot.";
}

} // namespace

Figure measuredLossFigure(const MeasuredScene& scene, const Range& across)
{
    return [scene, across](Canvas& canvas, QRectF box) {
        Chart chart{.x = {"measurements", across, false, true},
                    .y = scene.valueAxis(scene.shownMethods()),
                    .playhead = {.measurementsPerUnit = 1},
                    .keepsRange = true};
        std::int64_t above = 0;
        std::int64_t below = 0;
        bool thinned = false;
        for (std::size_t method = 0; method < scene.snapshot->methods.size(); ++method) {
            const RunRecord& record = scene.record(method);
            Trace trend{legendItemFor(canvas.theme(), scene.experiment(), method)};
            Trace dots{.look = {"", trend.look.pen, {}, trend.look.hidden}, .scattered = true};
            for (const RunRecord::Mark& mark : record.marks) {
                trend.x.push_back(static_cast<double>(mark.measurements));
                trend.y.push_back(mark.trend);
            }
            for (std::size_t k = 0; k < record.values.size(); k += scene.stride(method)) {
                dots.x.push_back(static_cast<double>(k + 1));
                dots.y.push_back(record.values[k]);
            }
            if (!trend.look.hidden) {
                for (const double y : record.values) {
                    above += y > chart.y.range.high ? 1 : 0;
                    below += y < chart.y.range.low ? 1 : 0;
                }
                thinned = thinned || scene.stride(method) > 1;
            }
            chart.traces.insert(chart.traces.end(), {std::move(dots), std::move(trend)});
        }
        drawFootnote(
            canvas, box,
            QString(thinned ? "Dots are some of the measurements" : "Dots are measurements") +
                ", probes included; lines are running medians." + outlierNote(above, "above") +
                outlierNote(below, "below"));
        drawChart(canvas, box, std::move(chart));
    };
}

} // namespace perturblab::ui
