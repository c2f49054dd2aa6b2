#include "ui/views/convergence/measured_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/panels.h"

namespace perturblab::ui {

Figure measuredLossFigure(const MeasuredScene& scene, const Range& across)
{
    return [scene, across](Canvas& canvas, QRectF box) {
        Chart chart{.x = {"measurements", across, false, true},
                    .y = scene.valueAxis(scene.shownMethods()),
                    .measurementsPerUnit = 1,
                    .keepsRange = true};
        std::int64_t beyond = 0;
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
                beyond += std::ranges::count_if(record.values, [&](double y) {
                    return y < chart.y.range.low || y > chart.y.range.high;
                });
                thinned = thinned || scene.stride(method) > 1;
            }
            chart.traces.insert(chart.traces.end(), {std::move(dots), std::move(trend)});
        }
        const QString key =
            QString(thinned ? "Dots are some of the measurements" : "Dots are measurements") +
            ", probes included; lines are the median of the latest." +
            (beyond > 0 ? " Off the scale: " + prettyCount(beyond) + "." : "");
        drawAtFoot(canvas, box, {{key, {canvas.theme().muted, 11}}});
        drawChart(canvas, box, std::move(chart));
    };
}

} // namespace perturblab::ui
