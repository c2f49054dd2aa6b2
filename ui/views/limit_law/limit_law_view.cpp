#include "core/report/diagnostic_files.h"
#include "ui/views/limit_law/limit_law_figure.h"
#include "ui/views/view_kind.h"

namespace perturblab::ui {

namespace {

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
