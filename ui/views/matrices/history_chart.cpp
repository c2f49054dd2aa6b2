#include "ui/views/matrices/history_chart.h"

#include "ui/figure/chart.h"

#include <map>

namespace perturblab::ui {
namespace {

void addSums(Chart& chart, const Theme& theme, const MatricesScene& scene)
{
    chart.y.title = "size of the sum of d rᵀ − I";
    for (std::size_t i = 0; i < scene.history.sums.size(); ++i) {
        const Vector& norms = scene.history.sums[i].norms;
        if (norms.empty())
            continue;
        chart.traces.push_back({legendItemFor(theme, scene.plan->experiment, i),
                                countingFrom(0, norms.size()), norms});
        chart.x.range.high = std::max(chart.x.range.high, std::min(chart.traces.back().x.back(),
                                                                   stepsWorthShowing(*scene.plan)));
    }
}

/// Says how many runs the curves are of, since a matrix beside them is of one.
QString runsShown(const MatricesScene& scene)
{
    std::size_t pooled = 1;
    bool hasSingleRuns = false;
    for (std::size_t i = 0; i < scene.history.means.size(); ++i) {
        const MeanErrors& mean = scene.history.means[i];
        if (scene.plan->experiment.methods[i].hidden)
            continue;
        hasSingleRuns = hasSingleRuns || !mean.singleRuns.empty();
        pooled = std::max(pooled, mean.singleRuns.empty() ? mean.replications : 1);
    }
    if (pooled == 1)
        return "single runs";
    return QString(hasSingleRuns ? "in a band: median of %1 runs; others: single runs"
                                 : "median of %1 runs")
        .arg(pooled);
}

void addMeans(Chart& chart, const Theme& theme, const MatricesScene& scene)
{
    chart.x = {chart.x.title, {1, 2}, true, true};
    chart.y = {.title = "size of the mean of d rᵀ − I", .logarithmic = true};
    chart.leastLogSpan = 10;
    // For each slope that needs a guide line, the last point of a curve with that slope.
    std::map<double, PlanePoint> guides;
    for (std::size_t i = 0; i < scene.history.means.size(); ++i) {
        const MeanErrors& mean = scene.history.means[i];
        if (mean.steps.empty())
            continue;
        const LegendItem look = legendItemFor(theme, scene.plan->experiment, i);
        for (const Vector& run : mean.singleRuns)
            chart.traces.push_back({look, mean.steps, run});
        if (mean.singleRuns.empty())
            chart.traces.push_back({look, mean.steps, mean.median, mean.low, mean.high});
        chart.x.range.high = std::max(chart.x.range.high, mean.steps.back());
        if (scene.plan->methods[i].conditions->identity() &&
            std::ranges::count(scene.methods, i) > 0 && !chart.traces.back().look.hidden)
            guides.insert({mean.cancels ? 1 : 0.5, {mean.steps.back(), mean.median.back()}});
    }
    for (const auto& [slope, end] : guides) {
        const double height = end[1] / 1.8; // The guide runs a little below its curve.
        chart.traces.push_back(
            {.look = {slope == 1 ? "slope −1" : "slope −½",
                      QPen(theme.ink, 1, slope == 1 ? Qt::DotLine : Qt::DashLine)},
             .x = {1, end[0]},
             .y = {height * std::pow(end[0], slope), height},
             .isGuide = true});
    }
}

} // namespace

void drawHistory(Canvas& canvas, const QRectF& box, const MatricesScene& scene, HistoryOf what)
{
    const Plan& plan = *scene.plan;
    if (scene.history.sums.size() != plan.methods.size()) {
        canvas.message(box, "Computing the sums…");
        return;
    }
    Chart chart{.x = {.title = "steps so far", .whole = true},
                .legend = canvas.renderTarget().alone,
                .playhead = PlayheadScale::ofSteps(
                    directionStepsOf(plan.methods[scene.methods[0]].config))};
    // The matrices of step n include that step, so they are of n + 1 steps.
    chart.playhead.setUpCost -= chart.playhead.measurementsPerUnit;
    if (what == HistoryOf::Mean)
        chart.title = runsShown(scene);
    if (what == HistoryOf::Sum)
        addSums(chart, canvas.theme(), scene);
    else
        addMeans(chart, canvas.theme(), scene);
    if (box.height() < 220)
        chart.y.title = what == HistoryOf::Sum ? "size of the sum" : "size of the mean";
    if (const std::size_t size = scene.history.sums[scene.methods[0]].blockSize;
        size < plan.dimension())
        chart.title +=
            QString(chart.title.isEmpty() ? "the first %1 coordinates" : ", first %1 coordinates")
                .arg(size);
    drawChart(canvas, box, std::move(chart));
}

} // namespace perturblab::ui
