#include "ui/views/terms/terms_figure.h"

#include "core/base/text.h"
#include "core/io/csv.h"
#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/term_pen.h"

namespace perturblab::ui {
namespace {

LegendItem termItem(const Theme& theme, Term term)
{
    return {toQt(termCatalogue()[term].name), termPen(theme, term)};
}

/// Sizes jump about from step to step, so each point is the root mean square of a few neighbours.
Trace smoothedSizes(const Vector& sizes, const LegendItem& look)
{
    Trace trace{look};
    for (std::size_t first = 0; first < sizes.size();) {
        const std::size_t count = std::min(1 + first / 6, sizes.size() - first);
        trace.x.push_back(static_cast<double>(2 * first + count + 1) / 2);
        const double size =
            norm(VectorView(sizes).subspan(first, count)) / std::sqrt(static_cast<double>(count));
        trace.y.push_back(size > 0 ? size : undefined); // Clipping, say, comes and goes.
        first += count;
    }
    return trace;
}

void drawSizes(Canvas& canvas, const QRectF& box, const TermsScene& scene)
{
    const Recipe& recipe = scene.plan->methods[scene.method].recipe;
    const std::size_t steps = scene.sizes[0].size();
    Chart chart{.x = {std::cmp_less(steps, recipe.iterations)
                          ? "step (the first " + prettyCount(static_cast<std::int64_t>(steps)) + ")"
                          : "step",
                      {1, static_cast<double>(steps)},
                      true,
                      true},
                .y = {.title = "size of term", .logarithmic = true},
                .measurementsPerUnit = static_cast<double>(recipe.cost)};
    double largest = 0;
    for (const Vector& sizes : scene.sizes)
        largest = std::max(largest, norm(sizes));
    for (std::size_t term = 0; term < termCount; ++term)
        if (norm(scene.sizes[term]) >
            1e-11 * largest) // Less is rounding, as the bias on a quadratic is.
            chart.traces.push_back(smoothedSizes(
                scene.sizes[term], termItem(canvas.theme(), static_cast<Term>(term))));
    drawChart(canvas, box, chart);
}

void drawEvidence(Canvas& canvas, const QRectF& box, const TermsScene& scene,
                  NoiseCondition condition)
{
    static const std::array<QString, noiseConditionCount> quantities{
        "largest ‖Σ aᵢuᵢ‖", "‖Σ aᵢuᵢ‖ / T", "intervals", "‖Σ aᵢuᵢ‖", "‖ūₙ‖"};
    const bool byHorizon = condition == Chen;
    Chart chart{
        .x = {.title = byHorizon ? "T" : "step", .logarithmic = byHorizon, .whole = !byHorizon},
        .y = {.title = quantities[condition],
              .logarithmic = condition == KushnerClark || condition == WeightedAverage,
              .whole = condition == KulkarniHorn},
        .measurementsPerUnit =
            byHorizon ? 0 : static_cast<double>(scene.plan->methods[scene.method].recipe.cost)};
    Extent across(byHorizon);
    for (const auto& [term, evidence] :
         {std::pair(DirectionTerm, &scene.direction), std::pair(NoiseTerm, &scene.noise)}) {
        Curve curve = evidence->curves[condition];
        if (curve.x.size() > 1 && curve.x.front() > curve.x.back()) {
            std::ranges::reverse(curve.x);
            std::ranges::reverse(curve.y);
        }
        for (const double x : curve.x)
            across.add(x);
        if (curve.x.size() > 1 && (!chart.y.logarithmic || norm(curve.y) > 0))
            chart.traces.push_back({.look = termItem(canvas.theme(), term),
                                    .x = curve.x,
                                    .y = curve.y,
                                    .marked = byHorizon});
    }
    chart.x.range = across.range();
    if (norm(scene.sizes[DirectionTerm]) + norm(scene.sizes[NoiseTerm]) == 0)
        canvas.message(box, "The direction and noise terms are 0 throughout.");
    else if (chart.traces.empty())
        canvas.message(box, condition == WeightedAverage
                                ? "No step has aₙ < 1, which this average needs."
                                : "The run is too short for this T. Lower T, or raise the budget.");
    else
        drawChart(canvas, box, chart);
}

void drawExplanation(Canvas& canvas, QRectF box, const TermsScene& scene, NoiseCondition condition)
{
    const Entry& entry = noiseConditionCatalogue()[condition];
    canvas.paragraph(box, toQt(scene.plan->experiment.methods[scene.method].name),
                     {.size = 12, .bold = true});
    const bool usesHorizon = condition <= KulkarniHorn;
    canvas.paragraph(box,
                     toQt(entry.summary) + " Here uₙ = term / aₙ" +
                         (usesHorizon ? " and T = " + prettyNumber(scene.horizon) : "") + ".",
                     smallType);
    takeTop(box, 4);
    canvas.paragraph(box, "One finite run is evidence of this, not proof.",
                     {canvas.theme().muted, smallType.size});
}

} // namespace

TermsScene makeTermsScene(const PlanPointer& plan, std::size_t method, const Cohort& replication,
                          std::optional<double> horizon, const std::stop_token& stop)
{
    const TermHistory history = termHistory(plan->methods[method].recipe, replication, stop);
    TermsScene scene{
        plan, method, history.sizes,
        horizon.value_or(roundToDigits(std::reduce(history.a.begin(), history.a.end()) / 10, 2))};
    if (history.a.size() > 1) {
        scene.direction = weighEvidence(history.direction, history.a, scene.horizon, stop);
        scene.noise = weighEvidence(history.noise, history.a, scene.horizon, stop);
    }
    return scene;
}

Figure termsFigure(std::shared_ptr<const TermsScene> scene, NoiseCondition condition)
{
    if (scene->sizes[0].size() < 2)
        return messageFigure("This run takes fewer than two steps, so its terms have no history.");
    return [scene = std::move(scene), condition](Canvas& canvas, QRectF box) {
        const bool oneRow = box.width() > 3 * box.height();
        drawExplanation(canvas,
                        oneRow ? takeRight(box, 200).adjusted(8, 0, 0, 0)
                               : takeBottom(box, box.width() > 640 ? 58 : 84).adjusted(0, 4, 0, 0),
                        *scene, condition);
        drawSizes(canvas, takeLeft(box, box.width() * (oneRow ? 0.62 : 0.54)), *scene);
        drawEvidence(canvas, box, *scene, condition);
    };
}

void writeTermsScene(std::ostream& out, const TermsScene& scene)
{
    CsvWriter csv(out);
    csv.row("quantity", "term", "at", "value");
    for (std::size_t term = 0; term < termCount; ++term)
        for (std::size_t n = 0; n < scene.sizes[term].size(); ++n)
            csv.row("size", termCatalogue()[term].name, n, scene.sizes[term][n]);
    for (const auto& [term, evidence] :
         {std::pair(DirectionTerm, &scene.direction), std::pair(NoiseTerm, &scene.noise)})
        for (std::size_t condition = 0; condition < noiseConditionCount; ++condition)
            for (std::size_t k = 0; k < evidence->curves[condition].x.size(); ++k)
                csv.row(noiseConditionCatalogue()[condition].name, termCatalogue()[term].name,
                        evidence->curves[condition].x[k], evidence->curves[condition].y[k]);
}

} // namespace perturblab::ui
