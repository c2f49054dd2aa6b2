#include "ui/views/matrices/matrices_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/heat_map.h"
#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

constexpr double barWidth = 46;
constexpr std::size_t mostSpelledOut = 2; // Longer vectors are drawn as strips.
constexpr double captionHeight = 19;

void drawMatrix(Canvas& canvas, QRectF box, const QString& title, const Matrix& matrix,
                const DirectionError& step, bool withVectors)
{
    QRectF bar = takeRight(box, barWidth);
    canvas.text(takeTop(box, lineHeight).adjusted(0, 0, barWidth - 4, 0), Qt::AlignLeft, title,
                smallType);
    const MatrixWindow window = step.window;
    const auto part = [&](const Vector& whole, std::size_t first, bool upright) {
        Matrix strip(upright ? window.size : 1, upright ? 1 : window.size);
        std::copy_n(whole.begin() + static_cast<std::ptrdiff_t>(first), window.size,
                    strip.values.begin());
        return strip;
    };
    if (withVectors && window.size > mostSpelledOut) {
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
    const double limit = colourLimitFor(matrix);
    drawSignedCells(canvas, box, matrix, limit, [window](std::size_t row, std::size_t column) {
        return QString("row %1, column %2")
            .arg(window.firstRow + row + 1)
            .arg(window.firstColumn + column + 1);
    });
    bar.setTop(box.top());
    drawSignedColourBar(canvas, bar.adjusted(4, 0, 0, 0), limit);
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
    if (p > mostSpelledOut)
        return "the strips are d (left) and r (top)";
    if (step.pair.move == step.pair.probe)
        return "move d = probe r = " + prettyVector(step.pair.probe);
    return "d = " + prettyVector(step.pair.move, 2) + ",  r = " + prettyVector(step.pair.probe, 2);
}

QString periodText(const std::optional<Pairing>& pairing)
{
    if (!pairing)
        return "in its learnt basis";
    return pairing->isRandom() ? "random" : "period " + prettyNumber(pairing->period(), 6);
}

void drawVerdict(Canvas& canvas, QRectF& box, const Verdict& verdict)
{
    const Theme& theme = canvas.theme();
    canvas.paragraph(box, toQt(verdict.marked()),
                     {verdict.holds    ? theme.good
                      : verdict.needed ? theme.error
                                       : theme.warning,
                      smallType.size});
}

void drawConditions(Canvas& canvas, QRectF box, const Plan& plan, std::size_t index)
{
    const PlannedMethod& method = plan.methods[index];

    canvas.paragraph(
        box, toQt(plan.experiment.methods[index].name) + ", " + periodText(method.recipe.pairing),
        {.size = 12, .bold = true});
    takeTop(box, 3);
    std::vector<Verdict> all = verdicts(*method.conditions, method.recipe.hasOneMeasurement());
    all.resize(method.recipe.pairing ? all.size() : 1); // The others concern the recursion.
    for (const Verdict& verdict : all)
        drawVerdict(canvas, box, verdict);
    takeTop(box, 5);
    canvas.paragraph(box, toQt(fateOfDirectionError(method)),
                     {canvas.theme().muted, smallType.size});
}

void drawNorms(Canvas& canvas, const QRectF& box, const MatricesScene& scene)
{
    const Plan& plan = *scene.plan;
    if (scene.norms.size() != plan.methods.size()) {
        canvas.message(box, "Computing the sums…");
        return;
    }
    Chart chart{.title = "‖sum of d rᵀ − I‖ up to step n",
                .x = {.whole = true},
                .legend = canvas.medium().alone,
                .measurementsPerUnit =
                    static_cast<double>(plan.methods[scene.methods[0]].recipe.cost)};
    for (std::size_t i = 0; i < scene.norms.size(); ++i) {
        const RunningNorms& sums = scene.norms[i];
        if (sums.norms.empty())
            continue;
        Trace trace{legendItemFor(canvas.theme(), plan.experiment, i),
                    countingFrom(0, sums.norms.size()), sums.norms};
        trace.look.pen.setWidthF(1.5);
        chart.x.range.high =
            std::max(chart.x.range.high, std::min(trace.x.back(), stepsWorthShowing(plan)));
        chart.traces.push_back(std::move(trace));
        if (sums.blockSize < plan.landscape->dimension)
            chart.title = QString("‖sum of d rᵀ − I‖, first %1 coordinates").arg(sums.blockSize);
    }
    drawChart(canvas, box, chart);
}

/// The name, and the first condition beside it or on a second line. If neither has room, its mark.
void drawPairHeading(Canvas& canvas, QRectF box, const Plan& plan, std::size_t method)
{
    const TextStyle bold{.size = 12, .bold = true};
    const QString name = toQt(plan.experiment.methods[method].name);
    Verdict verdict = verdicts(*plan.methods[method].conditions, false)[0];
    const bool twoLines = box.height() > lineHeight;
    canvas.text(twoLines
                    ? takeTop(box, lineHeight)
                    : takeLeft(box, std::min(canvas.widthOf(name, bold) + 8, box.width() - 24)),
                Qt::AlignLeft, name, bold);
    if (canvas.widthOf(toQt(verdict.text), smallType) + 20 > box.width())
        verdict.text.clear();
    drawVerdict(canvas, box, verdict);
}

/// The two matrices of the k-th method shown, each `side` wide.
void drawPair(Canvas& canvas, const QRectF& box, const MatricesScene& scene, std::size_t k,
              double side)
{
    canvas.animate([box, steps = scene.steps, k, side,
                    resamples = scene.plan->methods[scene.methods[k]].recipe.method.resamples](
                       Canvas& live, const Moment& /*moment*/) {
        QRectF rest = box;
        if (k >= steps->size()) {
            live.message(rest, "Replaying the directions…");
            return;
        }
        const DirectionError& step = (*steps)[k];
        QRectF row = takeTop(rest, side + lineHeight);
        drawMatrix(live, takeLeft(row, side + barWidth),
                   "this step (n = " + prettyCount(step.iteration) + ")", step.step, step, true);
        drawMatrix(live, takeLeft(row, side + barWidth), "mean so far", step.mean, step, false);
        live.text(takeTop(rest, captionHeight), Qt::AlignLeft, vectorCaption(step, resamples),
                  {live.theme().muted, smallType.size});
    });
}

/// The side of the largest matrices that fit in this room for a pair.
double sideWithin(double width, double height)
{
    return std::max(
        std::floor(std::min(height - lineHeight - captionHeight, width / 2 - barWidth - 3)), 12.0);
}

void drawOneMethod(Canvas& canvas, QRectF box, const MatricesScene& scene)
{
    const double shape = box.width() / box.height();
    const bool oneRow = shape > 3.2 && box.width() > 700;
    const bool twoColumns = !oneRow && shape > 1.7;
    const double side = oneRow ? sideWithin(0.44 * box.width(), box.height())
                               : sideWithin((twoColumns ? 0.55 : 1) * box.width(),
                                            std::max(box.height() - 135, 0.5 * box.height()));
    const double height = side + lineHeight + captionHeight + 4;
    QRectF pair = oneRow || twoColumns
                      ? takeLeft(box, std::max(2 * (side + barWidth) + 6, twoColumns ? 260.0 : 0.0))
                      : takeTop(box, height);
    drawPair(canvas, takeTop(pair, height), scene, 0, side);
    if (!oneRow && !twoColumns && box.width() < 450) { // There is no room for the chart as well.
        drawConditions(canvas, box, *scene.plan, scene.methods[0]);
        return;
    }
    drawConditions(canvas,
                   twoColumns
                       ? pair
                       : takeRight(box, std::min(250.0, box.width() * 0.45)).adjusted(10, 0, 0, 0),
                   *scene.plan, scene.methods[0]);
    drawNorms(canvas, box, scene);
}

void drawTwoMethods(Canvas& canvas, QRectF box, const MatricesScene& scene)
{
    const bool oneRow = box.width() > 2.7 * box.height() && box.width() > 700;
    const double heading = (oneRow ? 1 : 2) * lineHeight;
    const double side = sideWithin((oneRow ? 0.36 : 0.5) * box.width(),
                                   (oneRow ? 1 : 0.6) * box.height() - heading);
    QRectF row = oneRow ? takeLeft(box, 4 * (side + barWidth) + 12)
                        : takeTop(box, heading + lineHeight + side + captionHeight + 4);
    const double width = row.width() / 2;
    for (std::size_t k = 0; k < 2; ++k) {
        QRectF pair = takeLeft(row, width);
        drawPairHeading(canvas, takeTop(pair, heading), *scene.plan, scene.methods[k]);
        drawPair(canvas, pair, scene, k, side);
    }
    drawNorms(canvas, box, scene);
}

} // namespace

Figure matricesFigure(MatricesScene scene)
{
    return [scene = std::move(scene)](Canvas& canvas, const QRectF& box) {
        (scene.methods.size() == 1 ? drawOneMethod : drawTwoMethods)(canvas, box, scene);
    };
}

} // namespace perturblab::ui
