#include "ui/views/matrices/matrices_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/heat_map.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"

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
        chart.traces.push_back({legendItemFor(theme, scene.plan->experiment.methods, i),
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
    chart.title = runsShown(scene);
    chart.x = {chart.x.title, {1, 2}, true, true};
    chart.y = {.title = "size of the mean of d rᵀ − I", .logarithmic = true};
    chart.leastLogSpan = 10;
    // For each slope that needs a guide line, the last point of a curve with that slope.
    std::map<double, PlanePoint> guides;
    for (std::size_t i = 0; i < scene.history.means.size(); ++i) {
        const MeanErrors& mean = scene.history.means[i];
        if (mean.steps.empty())
            continue;
        const LegendItem look = legendItemFor(theme, scene.plan->experiment.methods, i);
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

/// Plots the norm of each method's mean or sum of d rᵀ − I against the step.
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

constexpr std::size_t maxEntriesAsText = 2; // Longer vectors are drawn as strips.
constexpr double matrixGap = 26;            // Between the two matrices of a pair.

double captionHeightOn(const Canvas& canvas)
{
    return canvas.showsExplanations() ? 19 : 4;
}

void drawMatrix(Canvas& canvas, QRectF box, const Matrix& matrix, double limit,
                const DirectionError& step, bool withVectors)
{
    const MatrixWindow window = step.window;
    const auto part = [&](const Vector& whole, std::size_t first, bool upright) {
        Matrix strip(upright ? window.size : 1, upright ? 1 : window.size);
        std::copy_n(whole.begin() + static_cast<std::ptrdiff_t>(first), window.size,
                    strip.values.begin());
        return strip;
    };
    if (withVectors && window.size > maxEntriesAsText) {
        // d down the side and r along the top, as in the product.
        const Matrix d = part(step.pair.move, window.firstRow, true);
        const Matrix r = part(step.pair.probe, window.firstColumn, false);
        drawSignedCells(canvas, takeLeft(box, 9).adjusted(0, 9, -3, 0), d, colourLimitFor(d),
                        [window](std::size_t row, std::size_t) {
                            return subscripted("d", window.firstRow + row);
                        });
        drawSignedCells(canvas, takeTop(box, 9).adjusted(0, 0, 0, -3), r, colourLimitFor(r),
                        [window](std::size_t, std::size_t column) {
                            return subscripted("r", window.firstColumn + column);
                        });
    }

    drawSignedCells(canvas, box, matrix, limit, [window](std::size_t row, std::size_t column) {
        return QString("row %1, column %2")
            .arg(window.firstRow + row + 1)
            .arg(window.firstColumn + column + 1);
    });
}

QString vectorCaption(const DirectionError& step, std::int64_t resamples)
{
    if (resamples > 1)
        return QString("a step's matrix is the mean over its %1 directions").arg(resamples);
    const std::size_t p = step.pair.probe.size();
    const MatrixWindow& window = step.window;
    if (window.size < p)
        return QString("rows %1–%2, columns %3–%4 of %5")
            .arg(window.firstRow + 1)
            .arg(window.firstRow + window.size)
            .arg(window.firstColumn + 1)
            .arg(window.firstColumn + window.size)
            .arg(p);
    if (p > maxEntriesAsText)
        return "the strips are d (left) and r (top)";
    if (step.pair.move == step.pair.probe)
        return "move d = probe r = " + prettyVector(step.pair.probe);
    return "d = " + prettyVector(step.pair.move, 2) + ",  r = " + prettyVector(step.pair.probe, 2);
}

QString periodText(const std::optional<DirectionScheme>& scheme)
{
    if (!scheme)
        return "in its learnt basis";
    return scheme->isRandom() ? "random" : "period " + prettyNumber(scheme->period(), 6);
}

void drawVerdict(Canvas& canvas, QRectF& box, const ConditionCheck& verdict)
{
    const Theme& theme = canvas.theme();
    canvas.paragraph(box, toQt(verdict.marked()),
                     {verdict.holds ? theme.good : theme.error, smallType.size});
}

void drawConditions(Canvas& canvas, QRectF box, const Plan& plan, std::size_t index)
{
    const PlannedMethod& method = plan.methods[index];
    canvas.paragraph(
        box, toQt(plan.experiment.methods[index].name) + ", " + periodText(method.config.scheme),
        headingType);
    takeTop(box, 3);
    const QRectF area = box;
    QStringList others{"The method can converge without these:"};
    for (const ConditionCheck& verdict :
         conditionChecks(*method.conditions, method.config.hasOneMeasurement())) {
        if (verdict.needed)
            drawVerdict(canvas, box, verdict);
        else
            others << toQt(verdict.marked());
    }
    if (method.config.scheme)
        canvas.parts().tips.push_back(
            {area, [others](const QPointF&) { return others.join('\n'); }});
    takeTop(box, 5);
    canvas.paragraph(box, toQt(describeDirectionError(method)),
                     {canvas.theme().muted, smallType.size});
}

/// Draws the method's name and its first condition, or only the condition's mark if room is short.
void drawPairHeading(Canvas& canvas, QRectF box, const Plan& plan, std::size_t method)
{
    const QString name = toQt(plan.experiment.methods[method].name);
    ConditionCheck verdict = conditionChecks(*plan.methods[method].conditions, false)[0];
    canvas.text(takeLeft(box, std::min(canvas.widthOf(name, headingType) + 8,
                                       box.width() - (canvas.showsExplanations() ? 24 : 0))),
                Qt::AlignLeft, name, headingType);
    if (canvas.widthOf(toQt(verdict.text), smallType) + 20 > box.width())
        verdict.text.clear();
    if (canvas.showsExplanations())
        drawVerdict(canvas, box, verdict);
}

/// Draws the step's matrix and the mean so far, side by side, for the k-th method shown.
void drawPair(Canvas& canvas, const QRectF& box, const MatricesScene& scene, std::size_t k,
              double side, double gap, bool hasBar)
{
    canvas.animate([box, steps = scene.steps, k, side, gap, hasBar,
                    resamples = scene.plan->methods[scene.methods[k]].config.method.resamples](
                       Canvas& live, const PlayheadPosition& /*playhead*/) {
        QRectF rest = box;
        if (k >= steps->size()) {
            live.message(rest, "Replaying the directions…");
            return;
        }
        const DirectionError& step = (*steps)[k];
        double limit = 0; // One colour scale for all, so that the larger entry is always darker.
        for (const DirectionError& shown : *steps)
            limit = std::max({limit, colourLimitFor(shown.step), colourLimitFor(shown.mean)});
        QRectF titles = takeTop(rest, lineHeight);
        const QString count = prettyCount(step.iteration);
        const QString title = "this step (n = " + count + ")";
        live.text(takeLeft(titles, side + gap), Qt::AlignLeft,
                  live.widthOf(title, smallType) < side + gap - 6 ? title : "step " + count,
                  smallType);
        const QString meanTitle = "mean so far, in this run";
        live.text(titles, Qt::AlignLeft,
                  live.widthOf(meanTitle, smallType) < titles.width() ? meanTitle : "mean so far",
                  smallType);
        QRectF row = takeTop(rest, side);
        drawMatrix(live, takeLeft(row, side), step.step, limit, step, live.showsExplanations());
        takeLeft(row, gap);
        drawMatrix(live, takeLeft(row, side), step.mean, limit, step, false);
        if (hasBar)
            drawSignedColourBar(live, takeLeft(row, signedBarWidth).adjusted(4, 0, 0, 0), limit);
        if (live.showsExplanations())
            live.text(takeTop(rest, captionHeightOn(live)), Qt::AlignLeft,
                      vectorCaption(step, resamples), {live.theme().muted, smallType.size});
    });
}

/// Draws each method's pair of matrices as large as fits, in a row or a column. They start at the
/// top left of `room` unless they are `centred`. Returns the size that they took.
QSizeF drawPairs(Canvas& canvas, const QRectF& room, const MatricesScene& scene, bool named,
                 bool centred = false)
{
    const auto count = static_cast<double>(scene.methods.size());
    // In a narrow figure, two methods in a row share one colour bar, to leave room for the numbers.
    const bool isTight =
        scene.methods.size() == 2 && room.width() < 480 && room.width() > 1.5 * room.height();
    const double gap = isTight ? 8 : matrixGap;
    const double sharedBar = isTight ? signedBarWidth - 14 : 0;
    const QSizeF trim(gap + (isTight ? 14 : signedBarWidth + 6),
                      (named ? 2 : 1) * lineHeight + captionHeightOn(canvas));
    const auto sideWithin = [&](double width, double height) {
        return std::floor(std::min((width - trim.width()) / 2, height - trim.height()));
    };
    const double inRow = sideWithin((room.width() - sharedBar) / count, room.height());
    const double inColumn = isTight ? 0 : sideWithin(room.width(), room.height() / count);
    const double side = std::max({inRow, inColumn, 12.0});
    if (side < 30)
        canvas.reportNoRoom();
    const QSizeF each = trim + QSizeF(2 * side, side);
    const QPointF stride = inRow >= inColumn ? QPointF(each.width(), 0) : QPointF(0, each.height());
    const QSizeF whole = each + (count - 1) * QSizeF(stride.x(), stride.y()) + QSizeF(sharedBar, 0);
    QRectF place(centred ? room.center() - QPointF(whole.width(), whole.height()) / 2
                         : room.topLeft(),
                 each);
    for (std::size_t k = 0; k < scene.methods.size(); ++k, place.translate(stride)) {
        QRectF pair = place;
        if (named)
            drawPairHeading(canvas, takeTop(pair, lineHeight), *scene.plan, scene.methods[k]);
        drawPair(canvas, pair, scene, k, side, gap, !isTight || k == 1);
    }
    return whole;
}

void drawAllPanels(Canvas& canvas, QRectF box, const MatricesScene& scene, HistoryOf history)
{
    const bool explains = scene.methods.size() == 1 && canvas.showsExplanations();
    const double shape = box.width() / box.height();
    const bool explainsBeside = explains && (shape > 3.2 || shape <= 1.5);
    if (shape > 1.5) {
        const double share =
            explainsBeside ? 0.44 : (scene.methods.size() == 2 && shape > 2.7 ? 0.7 : 0.56);
        QRectF room(box.topLeft(), QSizeF(share * box.width(), box.height()));
        const bool explainsBelow = explains && !explainsBeside;
        const QSizeF taken = drawPairs(
            canvas, room.adjusted(0, 0, 0, explainsBelow ? -std::min(110.0, room.height() / 2) : 0),
            scene, !explains, !canvas.showsExplanations());
        QRectF left = takeLeft(box, canvas.showsExplanations()
                                        ? std::max(taken.width(), explainsBelow ? 260.0 : 0.0)
                                        : room.width());
        if (explainsBelow)
            drawConditions(canvas, left.adjusted(0, taken.height(), 0, 0), *scene.plan,
                           scene.methods[0]);
    } else {
        const double share = scene.methods.size() == 2 ? 0.55 : 0.42;
        takeTop(box, drawPairs(canvas, {box.topLeft(), QSizeF(box.width(), share * box.height())},
                               scene, !explains)
                         .height());
    }
    if (explainsBeside)
        drawConditions(
            canvas,
            takeRight(box, std::min(box.width() * 0.45, box.width() > 800 ? 250.0 : 200.0))
                .adjusted(10, 0, 0, 0),
            *scene.plan, scene.methods[0]);
    drawHistory(canvas, box, scene, history);
}

} // namespace

Figure matricesFigure(MatricesScene scene, HistoryOf history)
{
    return [scene = std::move(scene), history](Canvas& canvas, const QRectF& box) {
        if (!drawSinglePanel(canvas,
                             {{"matrices", [&] { drawPairs(canvas, box, scene, true, true); }},
                              {"history", [&] { drawHistory(canvas, box, scene, history); }}}))
            drawAllPanels(canvas, box, scene, history);
    };
}

} // namespace perturblab::ui
