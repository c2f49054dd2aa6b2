#include "ui/views/results/spread_figure.h"

#include "ui/base/strings.h"
#include "ui/figure/legend.h"
#include "ui/figure/plot_axes.h"

namespace perturblab::ui {
namespace {

Axis spreadAxis(const SpreadScene& scene, const std::vector<std::size_t>& shown)
{
    const bool logarithmic = scene.plan->score() != Score::Loss;
    Extent extent(logarithmic);
    for (const std::size_t method : shown)
        extent.addAll({scene.strips[method].extremes.low, scene.strips[method].extremes.high});
    return {QString("final %1 of each run").arg(nameOf(scene.plan->score())), extent.range(0.04),
            logarithmic};
}

} // namespace

void drawSpread(Canvas& canvas, QRectF box, const SpreadScene& scene)
{
    const Experiment& experiment = scene.plan->experiment;
    const std::vector<std::size_t> shown = visibleMethods(experiment.methods);
    double nameWidth = 0;
    for (const std::size_t i : shown)
        nameWidth =
            std::max(nameWidth, canvas.widthOf(toQt(experiment.methods[i].name), smallType) + 8);
    if (shown.empty()) {
        canvas.message(box, "Every method is hidden.");
        return;
    }
    // Where there is no room beside the lanes, each name goes above its box.
    const bool beside =
        nameWidth < 0.4 * box.width() || box.height() < 45 + 28 * static_cast<double>(shown.size());
    const QRectF names = takeLeft(box, beside ? std::min(nameWidth, 0.45 * box.width()) : 6);
    Axis axis = spreadAxis(scene, shown);
    if (box.width() < 160)
        axis.title.remove(" of each run");
    if (box.width() > 290)
        axis.title += "; median and 10–90 %";
    const Plot plot = drawLanePlot(canvas, box, axis, 6);

    const auto across = [&](double error) {
        return plot.area.left() +
               std::clamp(plot.x.fractionOf(error), 0.0, 1.0) * plot.area.width();
    };
    QRectF rest = plot.area;
    for (const std::size_t method : shown) {
        QRectF lane = takeTop(rest, plot.area.height() / static_cast<double>(shown.size()));
        const TextStyle type{
            .size = static_cast<int>(std::clamp(lane.height() / (beside ? 1.1 : 2.2), 5.0, 12.0))};
        const QRectF name = beside ? QRectF(names.left(), lane.top(), names.width(), lane.height())
                                   : takeTop(lane, type.size + 3).adjusted(4, 2, 0, 2);
        const double middle = lane.center().y();
        const double half = std::min(lane.height() * 0.3, 14.0);
        const LegendItem item = legendItemFor(canvas.theme(), experiment.methods, method);
        canvas.text(name, beside ? Qt::AlignRight : Qt::AlignLeft, item.name, type);
        const ErrorStrip& strip = scene.strips[method];
        const Vector& errors = strip.first;
        if (errors.empty()) {
            canvas.text(lane, Qt::AlignCenter, "not finished", {canvas.theme().muted, type.size});
            continue;
        }
        if (const auto lost = std::ranges::count(errors, infinity);
            strip.spread.q10 == infinity) { // The axis has nothing to show.
            canvas.text(
                lane, Qt::AlignCenter,
                std::isfinite(scene.plan->truth->lossAtStart)
                    ? QString("%1 of %2%3 diverged")
                          .arg(lost)
                          .arg(errors.size() < scene.plan->replications() ? "the first " : "")
                          .arg(errors.size())
                    : "cannot start",
                {canvas.theme().error, type.size});
            continue;
        }
        QPolygonF dots;
        for (std::size_t k = 0; k < errors.size(); ++k) {
            // Multiples of the golden ratio spread the dots evenly over the lane's height.
            const double jitter =
                2 * std::fmod(static_cast<double>(k) * std::numbers::phi + 0.5, 1) - 1;
            dots << QPointF(across(errors[k]), middle + half * jitter);
        }
        canvas.dots(dots, plot.area.adjusted(-2, -2, 2, 2), 1.8,
                    translucent(item.pen.color(), 0.55));
        const Statistics& spread = strip.spread;
        const QPen pen(canvas.theme().ink, 1);
        canvas.box({QPointF(across(spread.q10), middle - half),
                    QPointF(across(spread.q90), middle + half)},
                   Qt::transparent, pen);
        canvas.line({across(spread.median), middle - half}, {across(spread.median), middle + half},
                    QPen(pen.color(), 2));
        if (spread.mean == infinity)
            canvas.label({plot.area.right() - 45, middle}, plot.area, "diverged →",
                         {canvas.theme().error, 11});
        else if (plot.x.fractionOf(strip.extremes.high) > 1.001)
            canvas.label({plot.area.right(), middle}, plot.area, "off the scale →",
                         {canvas.theme().error, 11});
        if (plot.x.fractionOf(strip.extremes.low) < -0.001)
            canvas.label({plot.area.left(), middle}, plot.area, "← off the scale",
                         {canvas.theme().error, 11});
        const QString tip = QString("%1\nmedian %2\n10–90 %: %3 to %4")
                                .arg(item.name, prettyNumber(spread.median),
                                     prettyNumber(spread.q10), prettyNumber(spread.q90));
        canvas.parts().tips.push_back({lane, [tip](const QPointF&) { return QString(tip); }});
    }
}

} // namespace perturblab::ui
