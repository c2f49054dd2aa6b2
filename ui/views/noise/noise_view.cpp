#include "core/report/analysis_files.h"
#include "ui/base/strings.h"
#include "ui/figure/chart.h"
#include "ui/views/colours.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {
namespace {

struct NoiseSettings {
    std::size_t along = 0;
    bool throughStart = false;
    bool shared = false;
};

void drawNoiseProfile(Canvas& canvas, const QRectF& box, const NoiseProfile& profile,
                      const NoiseSettings& settings)
{
    const Theme& theme = canvas.theme();
    Extent heights;
    for (const Vector& values : profile.measured)
        heights.addAll(values);
    heights.addAll(profile.loss);
    const bool throughStart = settings.throughStart || !profile.plan->hasOptimum();
    Chart chart{
        .x = {axisNameOf(profile.plan->experiment.problem, profile.coordinate) +
                  (throughStart ? ", with the rest as at the start" : ", with the rest as at x*"),
              rangeOf({profile.x.front(), profile.x.back()})},
        .y = {"loss", heights.range(0.04)},
        .keepsRange = true};
    const LegendItem look{settings.shared ? "measured with one seed" : "dots: measurements",
                          QPen(probeColour(theme), 1.2)};
    for (const Vector& values : profile.measured)
        chart.traces.push_back(
            {.look = look, .x = profile.x, .y = values, .scattered = !settings.shared});
    chart.traces.push_back(
        {{"true loss L: the mean over all seeds", QPen(theme.ink, 2.2)}, profile.x, profile.loss});
    drawChart(canvas, box, std::move(chart));
}

ViewContent noiseContent(const ViewInput& input, const NoiseSettings& settings, ComputeCache& cache)
{
    const auto profile = cache.current<NoiseProfile>(
        "profile",
        std::tuple(input.runKey(), settings.along, settings.throughStart, settings.shared),
        [plan = input.plan(), settings](const auto&) {
            return noiseProfileOf(plan, settings.along, settings.throughStart, settings.shared);
        });
    if (!profile)
        return cache.placeholder();
    return {[profile, settings](Canvas& canvas, const QRectF& box) {
                drawNoiseProfile(canvas, box, *profile, settings);
            },
            dataOf(profile, writeNoiseProfile)};
}

} // namespace

ViewKind noiseViewKind()
{
    return {
        .entry = {"noise", "Noise", "Measurements along a line, scattered about the true loss"},
        .defaults = {NoiseSettings(),
                     {choiceSetting(&NoiseSettings::throughStart, {"through", "The line"},
                                    {{"optimum", "Through x*"}, {"start", "Through the start"}}),
                      coordinateSetting(&NoiseSettings::along, {"along", "Along variable"})
                          .inMenu("through"),
                      switchSetting(
                          &NoiseSettings::shared,
                          {"shared", "Shared noise",
                           "Give all the measurements of a line the same random numbers"})}},
        .content = withSettings(noiseContent),
        .needsMethods = false,
        .place = Place::SimulationTab,
        .fitsOneColumn = true};
}

} // namespace perturblab::ui
