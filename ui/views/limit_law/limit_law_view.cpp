#include "core/report/diagnostic_files.h"
#include "core/theory/diagnostics.h"
#include "ui/base/strings.h"
#include "ui/figure/canvas.h"
#include "ui/figure/geometry.h"
#include "ui/figure/legend.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"
#include "ui/figure/viewport.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

namespace {

constexpr std::size_t maxDots = 5000;

QColor dotColour(const Canvas& canvas, const LimitScene& scene)
{
    return translucent(penOf(canvas.theme(), scene.plan->experiment.methods, scene.method).color(),
                       scene.sample.errors.size() > 500 ? 0.4 : 0.7);
}

void drawErrors(Canvas& canvas, const QRectF& box, const LimitScene& scene, std::size_t replication)
{
    const Theme& theme = canvas.theme();
    const LimitSample& sample = scene.sample;
    const bool flat = scene.plan->dimension() == 1;
    std::vector<PlanePoint> inView = sample.ellipse95;
    if (sample.inside95 < 0.8) // Many runs lie outside the ellipse, so include some of them.
        inView.insert(inView.end(), sample.errors.begin(),
                      sample.errors.begin() +
                          std::min<std::ptrdiff_t>(std::ssize(sample.errors), 50));
    const Viewport viewport = viewportAround(inView, 0.18);
    const Problem& problem = scene.plan->experiment.problem;
    const Axis across{"scaled error in " + axisNameOf(problem, scene.across), viewport.across};
    const Plot plot =
        flat ? layOutPlot(canvas, box, across, lineAxis)
             : layOutEqualPlot(canvas, box, across,
                               {"scaled error in " + axisNameOf(problem, scene.up), viewport.up});
    drawGrid(canvas, plot);
    drawAxes(canvas, box, plot);
    canvas.dots(plot.map(sample.errors, maxDots), plot.area, 1.8, dotColour(canvas, scene));
    for (const std::vector<PlanePoint>* outline : {&sample.ellipse50, &sample.ellipse95}) {
        const QPen pen(theme.ink, 1.3, outline == &sample.ellipse50 ? Qt::SolidLine : Qt::DashLine);
        const QPolygonF points = plot.map(*outline);
        canvas.polyline(flat ? points.boundingRect().adjusted(0, -12, 0, 12) : points, plot.area,
                        pen);
    }
    if (canvas.renderTarget().screen && canvas.showsExplanations() &&
        replication < sample.errors.size() &&
        isInside(plot.map(sample.errors[replication]), plot.area))
        canvas.disc(plot.map(sample.errors[replication]), 4.5, Qt::transparent,
                    QPen(theme.ink, 1.5));
}

void drawQuantiles(Canvas& canvas, const QRectF& box, const LimitScene& scene)
{
    Extent extent;
    extent.addAll({-3, 3});
    const Range normal = extent.range(0.1);
    for (const PlanePoint& point : scene.sample.quantiles)
        extent.add(point[1]);
    const Plot plot =
        layOutPlot(canvas, box, {"normal quantile", normal},
                   {"standardised " + axisNameOf(scene.plan->experiment.problem, scene.across),
                    extent.range(0.05)});
    drawGrid(canvas, plot);
    drawAxes(canvas, box, plot);
    canvas.dots(plot.map(scene.sample.quantiles, maxDots), plot.area, 1.8,
                dotColour(canvas, scene));
    canvas.polyline(QList{plot.map({-5, -5}), plot.map({5, 5})}, plot.area,
                    QPen(canvas.theme().ink, 1));
}

void drawCoverageCaption(Canvas& canvas, QRectF& box, const LimitScene& scene)
{
    const auto percent = [](double share) {
        return QString::number(100 * share, 'f', 1) + "\u00a0%";
    };
    const QString coverage =
        QString("Inside the 50 % %1 (solid): %2\nInside the 95 % %1 (dashed): %3")
            .arg(scene.plan->dimension() == 1 ? "interval" : "ellipse",
                 percent(scene.sample.inside50), percent(scene.sample.inside95));
    drawCaption(canvas, box, 270,
                {{toQt(scene.plan->experiment.methods[scene.method].name) + ", " +
                      counted(std::ssize(scene.sample.errors), "run"),
                  headingType},
                 {canvas.parts().scope.panel == "quantiles" ? "" : coverage, smallType}},
                "In theory √nᵝ · (xₙ − x*) tends to a normal law, with β = α − 2γ = " +
                    prettyNumber(scene.law.beta) + ". A short run may not have reached it." +
                    (canvas.renderTarget().screen ? " ○ is the replication shown." : ""));
}

/// Compares the scaled final errors with their limiting normal law, which must apply to the scene.
/// On screen, a ring marks the given replication.
Figure limitLawFigure(std::shared_ptr<const LimitScene> scene, std::size_t replication)
{
    return [scene = std::move(scene), replication](Canvas& canvas, QRectF box) {
        drawCoverageCaption(canvas, box, *scene);
        if (drawSinglePanel(canvas,
                            {{"cloud", [&] { drawErrors(canvas, box, *scene, replication); }},
                             {"quantiles", [&] { drawQuantiles(canvas, box, *scene); }}}))
            return;
        drawErrors(canvas, takeLeft(box, box.width() * 0.55), *scene, replication);
        drawQuantiles(canvas, box, *scene);
    };
}

struct LimitLawSettings {
    std::string panel = "all";
    std::size_t across = 0;
    std::size_t up = 1;
};

ViewOptions limitLawOptions()
{
    return {LimitLawSettings(),
            {panelSetting(&LimitLawSettings::panel, {{"cloud", "The cloud in its ellipses"},
                                                     {"quantiles", "The quantile plot"}}),
             coordinateSetting(&LimitLawSettings::across, {"across", "Coordinate across"}),
             coordinateSetting(&LimitLawSettings::up, {"up", "Coordinate up"})}};
}

ViewContent limitLawContent(const ViewInput& input, const LimitLawSettings& settings,
                            ComputeCache& cache)
{
    if (settings.across == settings.up && input.plan()->dimension() > 1)
        return messageContent("Choose two different coordinates, under ⋯.");
    const auto scene = withLabelsOf(
        input.plan(),
        cache.latest<LimitScene>(
            "scene", std::tuple(input.runKey(), input.method, settings.across, settings.up),
            [run = input.snapshot, method = input.method, settings](const auto& execution) {
                return makeLimitScene(*run, method, settings.across, settings.up, execution.stop);
            }));
    if (!scene)
        return cache.placeholder();
    if (!scene->law.whyNot.empty())
        return messageContent(scene->plan->experiment.methods[scene->method].name + ": " +
                              scene->law.whyNot);
    return {limitLawFigure(scene, input.replication.first), dataOf(scene, writeLimitScene)};
}

} // namespace

ViewKind limitLawViewKind()
{
    return {
        .entry = {"limit-law", "Limit law", "Scaled final errors against the predicted normal law"},
        .defaults = limitLawOptions(),
        .content = withSettings(limitLawContent),
        .needsFinishedRun = true,
        .revealsOutcome = true};
}

} // namespace perturblab::ui
