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

/// A running median follows the probes, so it would rank methods by the widths of their probes.
/// It is drawn only for a method that is shown alone.
Trace trendOf(const RunRecord& record, const LegendItem& look)
{
    Trace trend{look};
    for (const RunRecord::Mark& mark : record.marks) {
        trend.x.push_back(static_cast<double>(mark.measurements));
        trend.y.push_back(mark.trend);
    }
    return trend;
}

/// A level line at the confirmed loss, in the band of its interval. Empty if there is none.
Trace confirmedLevelOf(const RunRecord& record, const LegendItem& look, Range across)
{
    if (record.source != EstimateSource::Confirmed)
        return {look};
    const auto& [value, interval] = record.estimate;
    return {look,
            {across.low, across.high},
            {value, value},
            {interval.low, interval.low},
            {interval.high, interval.high}};
}

} // namespace

Figure measuredLossFigure(const MeasuredScene& scene, const Range& across)
{
    return [scene, across](Canvas& canvas, QRectF box) {
        Chart chart{.x = {"measurements", across, false, true},
                    .y = scene.valueAxis(scene.shownMethods()),
                    .playhead = {.measurementsPerUnit = 1},
                    .keepsRange = true};
        canvas.restyle(
            chart.x, chart.y); // So that the count of outliers follows a range that the user gave.
        std::int64_t above = 0;
        std::int64_t below = 0;
        bool thinned = false;
        bool anyConfirmed = false;
        const bool isAlone = scene.shownMethods().size() == 1;
        for (std::size_t method = 0; method < scene.snapshot->methods.size(); ++method) {
            const RunRecord& record = scene.record(method);
            const LegendItem look =
                legendItemFor(canvas.theme(), scene.experiment().methods, method);
            Trace dots{.look = {"", look.pen, {}, look.hidden}, .scattered = true};
            for (std::size_t k = 0; k < record.values.size(); k += scene.stride(method)) {
                dots.x.push_back(static_cast<double>(k + 1));
                dots.y.push_back(record.values[k]);
            }
            if (!look.hidden) {
                anyConfirmed = anyConfirmed || record.source == EstimateSource::Confirmed;
                for (const double y : record.values) {
                    above += y > chart.y.range.high ? 1 : 0;
                    below += y < chart.y.range.low ? 1 : 0;
                }
                thinned = thinned || scene.stride(method) > 1;
            }
            chart.traces.push_back(std::move(dots));
            if (isAlone)
                chart.traces.push_back(trendOf(record, look));
            const Range level{static_cast<double>(record.values.size()),
                              static_cast<double>(scene.experiment().budget)};
            chart.traces.push_back(confirmedLevelOf(record, look, level));
        }
        const QString lines =
            isAlone
                ? QString(" The line is their running median") +
                      (anyConfirmed ? ", and then the level confirmed at the answer." : ".")
                : QString(anyConfirmed ? " Each line is the level confirmed at an answer." : "");
        drawFootnote(
            canvas, box,
            QString(thinned ? "Dots are some of the measurements" : "Dots are measurements") +
                ", probes included." + lines + outlierNote(above, "above") +
                outlierNote(below, "below"));
        drawChart(canvas, box, std::move(chart));
    };
}

} // namespace perturblab::ui
