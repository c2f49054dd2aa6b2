#include "ui/views/trajectories/anatomy_figure.h"

#include "core/method/outside.h"
#include "ui/base/strings.h"
#include "ui/figure/callouts.h"
#include "ui/figure/geometry.h"
#include "ui/figure/legend.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/colours.h"
#include "ui/views/trajectories/outline.h"

namespace perturblab::ui {
namespace {

const MethodConfig& configOf(const Anatomy& anatomy)
{
    return anatomy.plan->methods[anatomy.method].config;
}

QString readingName(const Anatomy& anatomy, std::size_t k)
{
    const MethodConfig& config = configOf(anatomy);
    if (!config.algorithm->takesSequence() || config.method.resamples > 1 ||
        std::cmp_greater_equal(k, config.method.measurements))
        return subscripted("y", k);
    return k == 0 ? "y⁺" : "y⁻";
}

QString probeCaption(const Anatomy& anatomy)
{
    const StepTrace& trace = anatomy.step.trace;
    if (!trace.placement.empty())
        return toQt(trace.placement);
    if (!configOf(anatomy).algorithm->probes())
        return "Robbins–Monro needs no probes.";
    if (trace.pairs.empty())
        return "Probe each axis, with c = " + prettyNumber(trace.c) + " at this step.";
    return QString("Probe at x %1 c r, with c = %2 at this step, and r = %3.")
        .arg(configOf(anatomy).hasOneMeasurement() ? "+" : "±", prettyNumber(trace.c),
             prettyVector(trace.pairs[0].probe, 3));
}

QString measureCaption(const Anatomy& anatomy)
{
    const std::vector<MeasuredPoint>& readings = anatomy.step.trace.readings;
    QStringList values;
    for (std::size_t k = 0; k < std::min<std::size_t>(readings.size(), 4); ++k)
        values << readingName(anatomy, k) + " = " + prettyNumber(readings[k].value, 4);
    if (values.empty() && configOf(anatomy).algorithm->runsOutside)
        return "There is no measurement to show.";
    return values.empty() ? "Measure the gradient, with noise."
                          : "Measure " + values.join(", ") + (readings.size() > 4 ? ", …" : ".");
}

QString estimateCaption(const Anatomy& anatomy)
{
    const StepTrace& trace = anatomy.step.trace;
    if (!trace.action.empty())
        return toQt(trace.action);
    QString formula;
    if (anatomy.terms && trace.pairs.size() == 1)
        formula = configOf(anatomy).hasOneMeasurement() ? "y⁺/c · d = " : "(y⁺ − y⁻)/2c · d = ";
    return "Estimate ĝ = " + formula + prettyVector(trace.estimate, 3) + "; the true g is " +
           prettyVector(anatomy.gradient, 3) + ".";
}

QString moveCaption(const Anatomy& anatomy)
{
    const Step& step = anatomy.step;
    if (std::isnan(step.to[0]))
        return "The run diverges on this step.";
    if (!configOf(anatomy).algorithm->takesGains())
        return step.to == step.from ? "The recommended point does not move."
                                    : "The recommended point moves by " +
                                          prettyVector(plusScaled(step.to, -1, step.from), 3) + ".";
    if (step.trace.sentBack)
        return "The loss is above that of the start, so the run goes back to its best point and "
               "halves a.";
    if (step.trace.undone)
        return "The measured loss rose, so blocking undoes the move.";
    return QString("Move by %1, with a = %2 at this step%3.")
        .arg(prettyVector(plusScaled(step.to, -1, step.from), 3), prettyNumber(step.trace.a),
             step.trace.switched ? ", along the conjugate direction" : "");
}

void drawStages(Canvas& canvas, QRectF& box, const Anatomy& anatomy, Stage stage)
{
    const QStringList lines{probeCaption(anatomy), measureCaption(anatomy),
                            estimateCaption(anatomy), moveCaption(anatomy)};
    QRectF foot = takeBottom(
        box, std::min(canvas.heightOf(lines.join('\n'), box.width(), smallType), box.height() / 2));
    for (int k = 0; k <= stage; ++k)
        canvas.paragraph(foot, lines[k],
                         {k == stage || !canvas.renderTarget().screen ? canvas.theme().ink
                                                                      : canvas.theme().muted,
                          smallType.size});
    if (stage != MoveStage && canvas.renderTarget().screen)
        canvas.paragraph(foot, "Step forward (→) to go on.",
                         {canvas.theme().accent, smallType.size});
}

/// Whether the first measurement was at x + c r. Bounds may have moved it.
bool isProbeAlongR(const Anatomy& anatomy)
{
    const StepTrace& trace = anatomy.step.trace;
    if (trace.pairs.empty())
        return false;
    const Vector offset = scaled(trace.c, trace.pairs[0].probe);
    return distance(plusScaled(anatomy.step.from, 1, offset), trace.readings[0].point) <
           1e-6 * norm(offset);
}

/// The label of the step's arrow, which says whether the step goes along d or against it.
QString stepName(const Step& step)
{
    const Vector move = plusScaled(step.to, -1, step.from);
    const Vector d = step.trace.pairs.size() == 1 ? step.trace.pairs[0].move : Vector(move.size());
    const double cosine = dot(move, d) / (norm(move) * norm(d));
    return std::abs(cosine) > 0.9999 ? (cosine > 0 ? "step, along d" : "step, along −d") : "step";
}

/// Draws the step and the ideal step from `centre`, on one scale. If they are too short to see,
/// both are magnified, but to less than `probeLength`, so that neither seems to end on a probe.
void drawSteps(Canvas& canvas, Callouts& callouts, const Plot& plot, const QPointF& centre,
               const Anatomy& anatomy, const Slice& slice, double probeLength)
{
    const Step& step = anatomy.step;
    const auto onScreen = [&](const Vector& shift) {
        const PlanePoint projected = slice.project(shift);
        return QPointF(projected[0] * plot.area.width() / (plot.x.range.high - plot.x.range.low),
                       -projected[1] * plot.area.height() / (plot.y.range.high - plot.y.range.low));
    };
    const QPointF taken = onScreen(plusScaled(step.to, -1, step.from));
    const QPointF ideal = onScreen(scaled(-step.trace.a, anatomy.gradient));
    const double longer = std::max(QLineF({}, taken).length(), QLineF({}, ideal).length());
    const double factor =
        longer > 0 && longer < 0.3 * probeLength ? roundStep(0.3 * probeLength / longer) : 1;
    if (factor > 1)
        canvas.label({plot.area.left(), plot.area.bottom()}, plot.area,
                     "steps magnified " + prettyNumber(factor) + "×", smallType);
    const QPen stepPen(
        penOf(canvas.theme(), anatomy.plan->experiment.methods, anatomy.method).color(), 3.5);
    for (const auto& [shift, name, pen] :
         {std::tuple(taken, stepName(step), stepPen),
          {ideal, "ideal step, −a g", termPen(canvas.theme(), GradientTerm)}}) {
        const QPointF tip = centre + factor * shift;
        if (!isInside(tip, plot.area))
            continue;
        canvas.arrow(centre, tip, plot.area, pen);
        callouts.keepClear(centre, tip);
        callouts.add(tip, name, {pen.color(), 12, true});
    }
}

void drawProbes(Canvas& canvas, const QRectF& box, const Anatomy& anatomy, const Slice& slice,
                Stage stage, LossSampler* sampler)
{
    const Theme& theme = canvas.theme();
    const Step& step = anatomy.step;
    const bool followsSlope = configOf(anatomy).algorithm->takesGains();
    std::vector<PlanePoint> points{slice.project(step.from), slice.project(step.to)};
    for (const MeasuredPoint& reading : step.trace.readings) {
        points.push_back(slice.project(reading.point));
        if (followsSlope)
            points.push_back(slice.project(plusScaled(scaled(2, step.from), -1, reading.point)));
    }
    if (followsSlope)
        points.push_back(slice.project(plusScaled(step.from, -step.trace.a, anatomy.gradient)));
    const std::vector<Path> outlines = outlinesOf(step, slice);
    for (const Path& outline : outlines)
        points.insert(points.end(), outline.begin(), outline.end());
    LossBackground background(canvas, sampler, slice,
                              viewportAround(points, 0.22, slice.hasEqualScales()));
    if (!background.canPlace())
        return;
    Plot plot = background.layOut(canvas, box);
    if (slice.isCurve()) { // Noise may put a measurement outside the curve's range.
        Extent heights;
        heights.addAll({plot.y.range.low, plot.y.range.high});
        for (const MeasuredPoint& reading : step.trace.readings)
            heights.add(reading.value);
        plot = layOutPlot(canvas, box, plot.x, {plot.y.title, heights.range(0.08)});
    }
    background.draw(canvas, plot);
    drawAxes(canvas, box, plot);

    Callouts callouts;
    const QPointF centre = plot.map(background.place(step.from));
    const QColor own = penOf(theme, anatomy.plan->experiment.methods, anatomy.method).color();
    for (const Path& outline : outlines)
        canvas.polyline(background.map(plot, outline), plot.area, QPen(own, 1.4));
    const QPen probePen(followsSlope ? probeColour(theme) : own, 2);
    double probeLength = 0;
    for (std::size_t k = 0; k < step.trace.readings.size(); ++k) {
        const MeasuredPoint& reading = step.trace.readings[k];
        const QPointF probe = plot.map(slice.isCurve() ? PlanePoint{reading.point[0], reading.value}
                                                       : slice.project(reading.point));
        if (!isInside(probe, plot.area))
            continue;
        probeLength = std::max(probeLength, slice.isCurve() ? std::abs(probe.x() - centre.x())
                                                            : QLineF(centre, probe).length());
        if (followsSlope)
            canvas.line(centre, probe, QPen(probePen.color(), 1, Qt::DashLine));
        if (k == 0 && isProbeAlongR(anatomy) && !slice.isCurve()) {
            canvas.arrow(centre, probe - 5 * (probe - centre) / std::max(probeLength, 5.0),
                         plot.area, probePen);
            callouts.add((centre + probe) / 2, "c r", {probePen.color(), 12, true});
        }
        canvas.disc(probe, 4.5, stage == ProbeStage ? theme.paper : probePen.color(), probePen);
        callouts.keepClear(centre, probe);
        if (stage >= MeasureStage && step.trace.readings.size() <= 4)
            callouts.add(probe, readingName(anatomy, k) + " = " + prettyNumber(reading.value),
                         {followsSlope ? probePen.color() : theme.ink, smallType.size});
    }

    if (!followsSlope && stage == MoveStage && step.to != step.from)
        canvas.arrow(centre, plot.map(background.place(step.to)), plot.area, QPen(theme.ink, 2));
    if (followsSlope && stage >= EstimateStage)
        drawSteps(canvas, callouts, plot, centre, anatomy, slice, probeLength);
    if (isInside(centre, plot.area))
        canvas.disc(centre, 3.5, theme.ink);
    callouts.draw(canvas, plot.area);
}

void drawSum(Canvas& canvas, QRectF box, const Anatomy& anatomy, const Slice& slice, Stage stage)
{
    const Theme& theme = canvas.theme();
    const Step& step = anatomy.step;
    std::vector<LegendItem> items;
    std::vector<PlanePoint> joints{{0, 0}};
    const auto addArrow = [&](const Vector& term, const QString& name, const QPen& pen) {
        const PlanePoint shift = slice.project(term);
        items.push_back({name, pen});
        joints.push_back({joints.back()[0] + shift[0], joints.back()[1] + shift[1]});
    };
    addArrow(scaled(-step.trace.a, anatomy.gradient), "ideal step, −a g",
             termPen(theme, GradientTerm));
    const PlanePoint end = slice.project(plusScaled(step.to, -1, step.from));
    for (std::size_t term = 1; anatomy.terms && term < termCount; ++term)
        if (norm((*anatomy.terms)[term]) > 1e-9 * norm((*anatomy.terms)[GradientTerm]))
            addArrow((*anatomy.terms)[term], termName(static_cast<Term>(term)),
                     termPen(theme, static_cast<Term>(term)));
    const QPen stepPen(
        translucent(penOf(theme, anatomy.plan->experiment.methods, anatomy.method).color(), 0.55),
        4, Qt::SolidLine, Qt::FlatCap);
    std::vector<LegendItem> named = items;
    named.push_back({"the step", stepPen});
    const Legend legend(canvas, named, box);

    std::vector<PlanePoint> points = joints;
    points.push_back(end);
    const Viewport viewport = viewportAround(points, 0.15);
    const Axis across{"change in " + slice.axisName(0), viewport.across};
    const Plot plot =
        slice.isCurve()
            ? layOutPlot(canvas, box, across, lineAxis)
            : layOutEqualPlot(canvas, box, across, {"change in " + slice.axisName(1), viewport.up});
    drawGrid(canvas, plot);
    drawAxes(canvas, box, plot);
    canvas.arrow(plot.map({0, 0}), plot.map(end), plot.area, stepPen);
    QPolygonF covered;
    for (std::size_t k = 0; k < (stage == MoveStage ? items.size() : 1); ++k) {
        // In one dimension the arrows are offset, or they would hide each other.
        const QPointF lane(0, slice.isCurve() ? 9.0 * static_cast<double>(k + 1) : 0);
        canvas.arrow(plot.map(joints[k]) + lane, plot.map(joints[k + 1]) + lane, plot.area,
                     items[k].pen);
    }
    for (const PlanePoint& from : points)
        for (const PlanePoint& to : points)
            covered << (plot.map(from) + plot.map(to)) / 2;
    canvas.disc(plot.map({0, 0}), 3.5, theme.ink);
    legend.drawInside(plot.area, covered);
}

} // namespace

Figure anatomyFigure(std::shared_ptr<const Anatomy> anatomy, Slice slice, Stage stage,
                     LossSampler* sampler)
{
    const QString name = toQt(anatomy->plan->experiment.methods[anatomy->method].name);
    if (std::isnan(anatomy->step.from[0]))
        return messageFigure("This run of " + name +
                             " has diverged before this step. Go back to see how.");
    if (configOf(*anatomy).algorithm->takesGains() && anatomy->step.trace.estimate.empty())
        return messageFigure("This run of " + name + " ended before it could take this step.");
    return [anatomy = std::move(anatomy), slice = std::move(slice), stage, name,
            sampler](Canvas& canvas, QRectF box) {
        canvas.text(takeTop(box, lineHeight), Qt::AlignLeft,
                    name +
                        (runsOutside(anatomy->plan->experiment.methods[anatomy->method])
                             ? ", measurement " + prettyCount(anatomy->step.iteration + 1)
                             : ", step n = " + prettyCount(anatomy->step.iteration)) +
                        (anatomy->plan->experiment.problem.scale.empty()
                             ? ""
                             : "; r and d are stretched by the scale"),
                    headingType);
        if (canvas.showsExplanations() || stage != MoveStage)
            drawStages(canvas, box, *anatomy, stage);
        takeBottom(box, 4);
        const QString& panel = canvas.parts().scope.panel;
        const bool hasRoomForOne =
            panel.isEmpty() && canvas.renderTarget().screen && box.width() < 400;
        if (!configOf(*anatomy).algorithm->takesGains() || panel == "probes" ||
            panel == "readings" || hasRoomForOne) {
            drawProbes(canvas, box, *anatomy, slice,
                       panel == "readings" ? std::min(stage, MeasureStage) : stage, sampler);
            return;
        }
        if (panel != "sum")
            drawProbes(canvas, takeLeft(box, box.width() / 2), *anatomy, slice, stage, sampler);
        if (stage >= EstimateStage)
            drawSum(canvas, box, *anatomy, slice, stage);
        else
            canvas.message(box, "The step appears here once the slope has been estimated.");
    };
}

} // namespace perturblab::ui
