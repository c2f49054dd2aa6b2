#include "core/report/diagnostic_files.h"
#include "core/theory/diagnostics.h"
#include "ui/base/strings.h"
#include "ui/figure/canvas.h"
#include "ui/figure/chart.h"
#include "ui/figure/panels.h"
#include "ui/figure/plot_axes.h"
#include "ui/views/colours.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

namespace {

LegendItem termItem(const Theme& theme, Term term)
{
    return {termName(term), termPen(theme, term)};
}

void drawSizes(Canvas& canvas, const QRectF& box, const TermsScene& scene, Term only)
{
    const MethodConfig& config = scene.plan->methods[scene.method].config;
    const std::size_t steps = scene.sizes[0].size();
    Chart chart{.x = {std::cmp_less(steps, config.iterations)
                          ? "step (the first " + prettyCount(static_cast<std::int64_t>(steps)) + ")"
                          : "step",
                      {1, static_cast<double>(steps)},
                      true,
                      true},
                .y = {.title = "size of term", .logarithmic = true},
                .playhead = PlayheadScale::ofSteps(config)};
    for (const Term term : scene.termsThatMatter()) {
        if (only != GradientTerm && term != only && term != GradientTerm)
            continue;
        const Curve curve = smoothedSizes(scene.sizes[term]);
        chart.traces.push_back(
            {.look = termItem(canvas.theme(), term), .x = curve.x, .y = curve.y});
    }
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
        .playhead = byHorizon ? PlayheadScale()
                              : PlayheadScale::ofSteps(scene.plan->methods[scene.method].config)};
    Extent across(byHorizon);
    for (const auto& [term, evidence] :
         {std::pair(DirectionTerm, &scene.direction), std::pair(NoiseTerm, &scene.noise)}) {
        Curve curve = evidence->curves[condition];
        if (curve.x.size() > 1 && curve.x.front() > curve.x.back()) {
            std::ranges::reverse(curve.x);
            std::ranges::reverse(curve.y);
        }
        across.addAll(curve.x);
        if (curve.x.size() > 1 && (!chart.y.logarithmic || norm(curve.y) > 0))
            chart.traces.push_back({.look = termItem(canvas.theme(), term),
                                    .x = curve.x,
                                    .y = curve.y,
                                    .hasMarkers = byHorizon});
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

void drawExplanation(Canvas& canvas, QRectF& box, const TermsScene& scene, NoiseCondition condition)
{
    const Entry& entry = noiseConditionCatalogue()[condition];
    const bool hasEvidence = canvas.parts().scope.panel != "sizes";
    const QString key =
        toQt(entry.label) + ". Each error uₙ moves x by aₙuₙ" +
        (condition <= KulkarniHorn ? ", and T = " + prettyNumber(scene.horizon) : "") + ".";
    drawCaption(
        canvas, box, 220,
        {{toQt(scene.plan->experiment.methods[scene.method].name), headingType},
         {hasEvidence ? key : "", smallType}},
        hasEvidence ? toQt(entry.summary) + " One finite run is evidence of this, not proof." : "");
}

/// Plots the sizes of a step's terms over the run, beside the evidence for a noise condition.
/// Unless `only` is the gradient term, the sizes are those of that term and the gradient term
/// alone.
Figure termsFigure(std::shared_ptr<const TermsScene> scene, NoiseCondition condition, Term only)
{
    if (scene->sizes[0].size() < 2)
        return messageFigure("This run takes fewer than two steps, so its terms have no history.");
    return [scene = std::move(scene), condition, only](Canvas& canvas, QRectF box) {
        drawExplanation(canvas, box, *scene, condition);
        if (drawSinglePanel(canvas,
                            {{"sizes", [&] { drawSizes(canvas, box, *scene, only); }},
                             {"evidence", [&] { drawEvidence(canvas, box, *scene, condition); }}}))
            return;
        drawSizes(canvas,
                  box.width() < box.height() * 1.2 ? takeTop(box, box.height() / 2)
                                                   : takeLeft(box, box.width() * 0.56),
                  *scene, only);
        drawEvidence(canvas, box, *scene, condition);
    };
}

struct TermsSettings {
    std::string panel = "all";
    NoiseCondition condition = KushnerClark;
    std::string horizon;
    Term term = GradientTerm; ///< The one to show beside the gradient. GradientTerm stands for all.
};

ViewOptions termsOptions()
{
    std::vector<Entry> terms = termCatalogue();
    terms[GradientTerm] = {"all", "Every term"};
    return {TermsSettings(),
            {panelSetting(&TermsSettings::panel, {{"sizes", "The sizes of the terms"},
                                                  {"evidence", "The noise condition"}}),
             choiceSetting(&TermsSettings::condition, {"condition", "The condition on the noise"},
                           noiseConditionCatalogue()),
             textSetting(&TermsSettings::horizon,
                         {"horizon", "T", "The horizon T: sums run while Σ aᵢ ≤ T"}, 60),
             choiceSetting(&TermsSettings::term, {"term", "Beside the gradient"}, terms)
                 .inMenu("more")}};
}

ViewContent termsContent(const ViewInput& input, const TermsSettings& settings, ComputeCache& cache)
{
    if (const std::string why = whyNoTerms(input.selected().config); !why.empty())
        return messageContent(why);
    const std::optional<double> horizon = parseNumber(settings.horizon);
    if (!settings.horizon.empty() && !(horizon > 0 && horizon < infinity))
        return messageContent(
            concat("T must be a number above 0, or empty, not ", inQuotes(settings.horizon), "."));
    const auto scene = withLabelsOf(
        input.plan(),
        cache.latest<TermsScene>(
            "scene", std::tuple(input.runKey(), input.method, input.replication.first, horizon),
            [plan = input.plan(), method = input.method, replication = input.replication,
             horizon](const auto& execution) {
                return makeTermsScene(plan, method, replication, horizon, execution.stop);
            }));
    if (!scene)
        return cache.placeholder();
    return {termsFigure(scene, settings.condition, settings.term), dataOf(scene, writeTermsScene)};
}

} // namespace

ViewKind termsViewKind()
{
    return {.entry = {"terms", "Error terms", "The terms of the step, and the noise conditions"},
            .defaults = termsOptions(),
            .content = withSettings(termsContent)};
}

} // namespace perturblab::ui
