#include "ui/views/convergence/convergence_figure.h"

#include "core/engine/optimum_notes.h"
#include "core/study/study.h"
#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/panels.h"

namespace perturblab::ui {
namespace {

using Axes = ConvergenceSettings::Axes;

bool showsLoss(const ConvergenceScene& scene)
{
    return scene.quantity == "gap" || !scene.snapshot->plan->hasOptimum();
}

Trace curveOf(const ConvergenceScene& scene, const Theme& theme, std::size_t method)
{
    ErrorCurve curve =
        errorCurve(*scene.snapshot, method, {showsLoss(scene), scene.iterations, scene.mean});
    Trace trace{legendItemFor(theme, scene.snapshot->plan->experiment.methods, method),
                std::move(curve.x), std::move(curve.y)};
    if (!scene.hidesBands) {
        trace.low = std::move(curve.low);
        trace.high = std::move(curve.high);
    }
    return trace;
}

Axis errorAxis(const ConvergenceScene& scene)
{
    const Landscape& landscape = *scene.snapshot->plan->truth;
    QString quantity = landscape.startsAtOptimum ? "‖x − x*‖²" : "NMSE";
    if (showsLoss(scene))
        quantity = landscape.hasOptimum() ? "L − L(x*)" : "loss";
    if (landscape.source == OptimumSource::Estimated)
        quantity += " (x* estimated)";
    return {.title = (scene.mean ? "mean " : "median ") + quantity,
            .logarithmic = scene.axes != Axes::Linear};
}

/// Adds the theory's curves to the chart. Returns a note on any that are missing.
QString addTheory(const ConvergenceScene& scene, const Theme& theme, Chart& chart)
{
    if (showsLoss(scene))
        return "The theory predicts NMSE, not the loss.";
    const std::size_t methods = chart.traces.size();
    QPen dashed(theme.ink, 1.1, Qt::CustomDashLine, Qt::FlatCap);
    dashed.setDashPattern({4, 3});
    QString missing;
    for (std::size_t i = 0; i < methods && scene.predictions.size() == methods; ++i) {
        const Trace measured = chart.traces[i];
        Vector exact = scene.predictions[i].exact.nmse;
        if (measured.look.hidden)
            continue;
        if (exact.empty() && (missing.isEmpty() || i == scene.selected))
            missing = "No exact curve for " + measured.look.name + ": " +
                      toQt(scene.predictions[i].exact.whyNot) + ".";
        if (exact.size() < measured.x.size())
            continue;
        exact.resize(measured.x.size());
        chart.traces.push_back(
            {.look = {"exact mean", dashed}, .x = measured.x, .y = exact, .isReference = true});
    }

    const Trace selected = chart.traces[scene.selected];
    if (scene.axes == Axes::LogLog && !scene.predictions.empty() && !selected.look.hidden) {
        const LimitLaw& law = scene.predictions[scene.selected].law;
        if (!law.whyNot.empty())
            return missing + "\nNo predicted slope for " + selected.look.name + ". " +
                   toQt(law.whyNot);
        const ErrorCurve slope = slopeAbove({selected.x.back(), selected.y.back()}, law.beta);
        chart.traces.push_back(
            {.look = {"predicted slope −" + prettyNumber(law.beta), QPen(theme.muted, 1.5)},
             .x = slope.x,
             .y = slope.y,
             .isReference = true});
    }
    return missing;
}

/// The level L* + τ(L₀ − L*) of a study, for the median start.
Trace toleranceLine(const ConvergenceScene& scene, const Theme& theme, const Range& across)
{
    const Plan& plan = *scene.snapshot->plan;
    const double origin = plan.truth->minimum;
    const double least =
        publishedLeastOf(plan.experiment.problem).value_or(plan.hasOptimum() ? origin : undefined) -
        origin;
    const double level =
        std::lerp(least, scene.snapshot->methods[0].curve[0].gap.median, scene.tolerance);
    return {
        .look = {"solved, τ = " + prettyNumber(scene.tolerance), QPen(theme.ink, 1, Qt::DashLine)},
        .x = {across.low, across.high},
        .y = {level, level},
        .isGuide = true};
}

/// A user's method says itself when an iteration ends, so only its runs can tell.
std::int64_t iterationsOf(const Snapshot& snapshot, std::size_t method)
{
    const MethodConfig& config = snapshot.plan->methods[method].config;
    if (!config.algorithm->runsOutside)
        return config.iterations;
    return std::max<std::int64_t>(iterationsAt(config.outside, config.budget), 1);
}

PlayheadScale playheadScaleOf(const ConvergenceScene& scene)
{
    const MethodConfig& config = scene.snapshot->plan->methods[scene.selected].config;
    if (!scene.iterations)
        return {1};
    if (!config.algorithm->runsOutside)
        return PlayheadScale::ofSteps(config);
    return {static_cast<double>(config.budget) /
            static_cast<double>(iterationsOf(*scene.snapshot, scene.selected))};
}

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

Axis ConvergenceScene::wholeAxis() const
{
    const bool logarithmicX = axes == Axes::LogLog;
    Extent extent(logarithmicX);
    extent.add(0);
    for (std::size_t i = 0; i < snapshot->methods.size(); ++i) {
        extent.add(static_cast<double>(iterations ? 1 : snapshot->plan->methods[i].config.cost));
        extent.add(static_cast<double>(iterations ? iterationsOf(*snapshot, i)
                                                  : snapshot->plan->experiment.budget));
    }
    return {iterations ? "iterations" : "loss measurements", extent.range(), logarithmicX, true};
}

void drawConvergence(Canvas& canvas, QRectF box, const ConvergenceScene& scene)
{
    const Plan& plan = *scene.snapshot->plan;
    Chart chart{.x = scene.wholeAxis(),
                .y = errorAxis(scene),
                .playhead = playheadScaleOf(scene),
                .leastLogSpan = 10}; // A fall from 1 to 0.8 must not look like convergence.
    chart.x.range = {chart.x.valueAt(scene.zoom.low), chart.x.valueAt(scene.zoom.high)};
    for (std::size_t i = 0; i < plan.methods.size(); ++i)
        chart.traces.push_back(curveOf(scene, canvas.theme(), i));
    if (const double start = chart.traces[0].y[0]; start > 0)
        chart.ceiling = start * (scene.axes != Axes::Linear ? 100 : 3);

    QString note = scene.theory ? addTheory(scene, canvas.theme(), chart) : "";
    if (scene.tolerance > 0 && showsLoss(scene)) {
        Trace line = toleranceLine(scene, canvas.theme(), chart.x.range);
        if (line.y[0] <= 0 && chart.y.logarithmic)
            note += "To count as solved, a run must end below the L(x*) that was found here, so "
                    "there is no line for τ.";
        else if (std::isfinite(line.y[0]))
            chart.traces.push_back(std::move(line));
    }
    if (!plan.hasOptimum()) {
        if (!canvas.renderTarget().screen) // On screen, the foot of the window says so.
            note = toQt(optimumNote(*plan.truth));
        for (const Trace& trace : chart.traces)
            chart.y.logarithmic &= std::ranges::none_of(trace.y, [](double y) { return y < 0; });
    }
    if (!scene.hidesBands && plan.replications() > 1)
        chart.y.title += scene.mean ? ", 95 % interval" : ", 10–90 %";
    if (std::ranges::all_of(plan.experiment.methods, &Method::hidden))
        note = "Every method is hidden. Click one to show it.";
    if (canvas.showsExplanations())
        drawFootnote(canvas, box, note);
    drawChart(canvas, box, std::move(chart));
}

void drawMeasuredLoss(Canvas& canvas, QRectF box, const MeasuredScene& scene, const Range& across)
{
    Chart chart{.x = {"measurements", across, false, true},
                .y = scene.valueAxis(scene.shownMethods()),
                .playhead = {.measurementsPerUnit = 1},
                .keepsRange = true};
    // So that the count of outliers follows a range that the user gave.
    canvas.restyle(chart.x, chart.y);
    std::int64_t above = 0;
    std::int64_t below = 0;
    bool thinned = false;
    bool anyConfirmed = false;
    const bool isAlone = scene.shownMethods().size() == 1;
    for (std::size_t method = 0; method < scene.snapshot->methods.size(); ++method) {
        const RunRecord& record = scene.record(method);
        const LegendItem look = legendItemFor(canvas.theme(), scene.experiment().methods, method);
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
        isAlone ? QString(" The line is their running median") +
                      (anyConfirmed ? ", and then the level confirmed at the answer." : ".")
                : QString(anyConfirmed ? " Each line is the level confirmed at an answer." : "");
    drawFootnote(canvas, box,
                 QString(thinned ? "Dots are some of the measurements" : "Dots are measurements") +
                     ", probes included." + lines + outlierNote(above, "above") +
                     outlierNote(below, "below"));
    drawChart(canvas, box, std::move(chart));
}

} // namespace perturblab::ui
