// The gain map is a fine sweep of two gains, for the selected method alone.
#include "core/report/sweep_results.h"
#include "ui/base/strings.h"
#include "ui/views/sweep/map_figure.h"
#include "ui/views/sweep/sweep_content.h"

namespace perturblab::ui {
namespace {

// A coarse map comes first, and is refined by thirds. So each coarse cell's centre is the centre of
// a finer cell, and none is wasted.
constexpr std::size_t gainMapColumns = 45;
constexpr std::size_t gainMapRows = 27;
constexpr std::int64_t gainMapReplications = 16;

/// The cell that stands for this one in the next coarser map. In the coarsest it is the same.
std::size_t coarserCell(std::size_t index)
{
    const auto centreOfBlock = [index](std::size_t span) {
        return (index / gainMapRows / span * span + span / 2) * gainMapRows +
               index % gainMapRows / span * span + span / 2;
    };
    return centreOfBlock(centreOfBlock(3) == index ? 9 : 3);
}

std::vector<std::size_t> coarseCellsFirst()
{
    std::vector<std::size_t> order(gainMapColumns * gainMapRows);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [](std::size_t index) {
        const std::size_t coarser = coarserCell(index);
        return (coarser == index ? 0 : 1) + (coarserCell(coarser) == coarser ? 0 : 1);
    });
    return order;
}

/// A range around the value that stays put under small changes of it.
Axis axisAround(const Parameter& gain, double value)
{
    if (gain.scale == Scale::Linear)
        return {toQt(gain.label), {gain.slider.low, std::max(gain.slider.high, value)}};
    const double decade = value > 0 ? std::clamp(std::round(std::log10(value)), -290.0, 290.0) : 1;
    return {toQt(gain.label), {std::pow(10, decade - 2), std::pow(10, decade + 2)}, true};
}

Variation centresAlong(const GainKey& gain, const Axis& axis, std::size_t count)
{
    Variation variation{gain.parameter.key};
    for (std::size_t k = 0; k < count; ++k)
        variation.values.push_back(exactText(roundToDigits(
            axis.valueAt((static_cast<double>(k) + 0.5) / static_cast<double>(count)), 3)));
    return variation;
}

} // namespace

ViewContent gainMapContent(const ViewInput& input, const SweepSettings& settings,
                           ComputeCache& cache)
{
    if (settings.across == settings.up)
        return messageContent("Choose two different gains.");
    const MethodConfig& config = input.selected().config;
    if (!config.algorithm->takesGains())
        return messageContent(
            config.algorithm->runsOutside
                ? "Your own method keeps its gains in its script, so they cannot be mapped."
                : config.algorithm->entry.label + " takes no gains, so there are none to map.");

    // The map is the same whatever the method's own values of the two gains are.
    const std::array gains{findGainKey(settings.across), findGainKey(settings.up)};
    Experiment mapped = input.runKey();
    mapped.replications = std::min(mapped.replications, gainMapReplications);
    mapped.methods = {mapped.methods[input.method]};
    mapped.methods[0].gains = combine(config.schedule.asGains(), config.method.gains);
    mapped.gains = {};
    for (const GainKey* gain : gains)
        (mapped.methods[0].gains.*gain->given).reset();
    // The axes stay as they are while the method's point moves about within them.
    auto& axes = *cache.state<std::array<std::optional<Axis>, 2>>("axes", mapped);
    PlanePoint inUse{};
    for (const std::size_t k : {0, 1}) {
        inUse[k] = config.schedule.*gains[k]->value;
        if (!axes[k] || axes[k]->title != toQt(gains[k]->parameter.label) ||
            inUse[k] < axes[k]->range.low || inUse[k] > axes[k]->range.high)
            axes[k] = axisAround(gains[k]->parameter, inUse[k]);
        mapped.vary.push_back(
            centresAlong(*gains[k], *axes[k], k == 0 ? gainMapColumns : gainMapRows));
    }

    const std::array shownAxes{*axes[0], *axes[1]};
    Experiment named = mapped;
    named.methods[0].name = input.plan()->experiment.methods[input.method].name;
    const auto map = cache.latest<MapScene>(
        "gains", std::pair(mapped, settings.scatter),
        [named, shownAxes, scatter = settings.scatter](const auto& execution) {
            const auto sceneOf = [&](const Sweep& sweep) {
                return MapScene{
                    std::make_shared<Sweep>(sweep), 0, shownAxes, true, {}, coarserCell};
            };
            const auto soFar = [&](const Sweep& sweep) {
                if (sweep.results.fraction > 0.015) // The coarsest map is whole by then.
                    execution.observer(sceneOf(sweep));
            };
            return sceneOf(
                runSweep(planSweep(named, scatter),
                         {.stop = execution.stop, .observer = soFar, .secondsBetweenReports = 0.04},
                         {}, coarseCellsFirst()));
        });
    if (!map)
        return cache.placeholder();
    MapScene scene = *map;
    // For a moment the map may be that of another method, which then keeps its name.
    if (withoutLabels(scene.sweep->experiment.methods[0]) == mapped.methods[0]) {
        const auto renamed = std::make_shared<Sweep>(*scene.sweep);
        renamed->experiment.methods = named.methods;
        scene.sweep = renamed;
    }
    scene.ring = inUse;
    return {mapFigure(scene), dataOf(scene.sweep, writeSweep)};
}

} // namespace perturblab::ui
