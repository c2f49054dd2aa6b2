#include "ui/views/sweep/sweep_content.h"

#include "core/experiment/number_input.h"
#include "core/outside/outside_runs.h"
#include "core/report/sweep_results.h"
#include "ui/views/sweep/map_figure.h"
#include "ui/views/view_tables.h"

namespace perturblab::ui {
namespace {

Figure curvesOrMap(const SweepPointer& sweep, bool map, std::size_t method)
{
    const Variations& vary = sweep->vary();
    if (!map || vary.size() < 2)
        return sweepFigure(sweep);
    return mapFigure({sweep,
                      std::min(method, sweep->results.methods - 1),
                      {axisOfValues(vary[0]), axisOfValues(vary[1])}});
}

auto numbersDecidedBy(const Sweep& sweep)
{
    return std::tuple(numericalSettings(sweep.experiment), sweep.vary(), sweep.experiment.tune,
                      sweep.scatters);
}

} // namespace

ViewOptions sweepOptions()
{
    std::vector<Entry> gains;
    for (const GainKey& key : gainKeys())
        gains.push_back({key.parameter.key, key.parameter.label, key.parameter.summary});
    const auto withoutControl = [](Setting setting) {
        setting.control = Setting::Control::None;
        return setting;
    };
    const auto asText = [](std::string SweepSettings::*member, const char* key) {
        return makeSetting(member, {key}, Setting::Control::None, std::identity(), std::identity());
    };
    return {SweepSettings(),
            {switchSetting(&SweepSettings::scatter,
                           {"scatter", "Scatter starts",
                            "Start the runs all round the start, which by itself may suit one "
                            "sequence by luck"}),
             switchSetting(&SweepSettings::map,
                           {"map", "Map",
                            "The selected method's error over the two keys or, with one, over its "
                            "gains a and c"}),
             asText(&SweepSettings::setting, "setting"), asText(&SweepSettings::values, "values"),
             withoutControl(choiceSetting(&SweepSettings::across, {"across"}, gains)),
             withoutControl(choiceSetting(&SweepSettings::up, {"up"}, gains))}};
}

SweepSettings sweepSettingsIn(const ViewTables& views)
{
    ViewOptions options = sweepOptions();
    options.read(viewTable(views, "sweep"), "");
    return options.as<SweepSettings>();
}

Variations variationsShown(const Experiment& experiment, const SweepSettings& settings)
{
    if (!experiment.vary.empty())
        return experiment.vary;
    // A formula may name its variables one by one, and some losses have only one dimension.
    const LossKind* loss = findIn(lossCatalogue(), experiment.problem.loss);
    const char* usual = loss == nullptr || loss->dimensions.only ? "sigma" : "dimension";
    return {readVariation(experiment, settings.setting.empty() ? usual : settings.setting,
                          settings.values)};
}

ViewContent sweepContent(const ViewInput& input, const SweepSettings& settings, ComputeCache& cache)
{
    if (showsGainMap(input.edited, settings))
        return gainMapContent(input, settings, cache);
    Sweep planned;
    try {
        // Not the plan's experiment: automatic gains must be chosen afresh in each case.
        Experiment experiment = input.edited;
        experiment.vary = variationsShown(experiment, settings);
        planned = planSweep(experiment, settings.scatter);
    } catch (const InputError& error) {
        return messageContent(error.what());
    }
    // A method that runs outside gets a new launcher whenever it is run again.
    std::vector<LauncherPointer> launchers;
    for (const PlannedMethod& method : input.plan()->methods)
        launchers.push_back(method.config.outside.launcher);
    std::erase(launchers, nullptr);
    const CaseOptions options{launcherUsedFor(*input.plan()),
                              cache.state<CellStore>("cells", launchers)};
    SweepPointer sweep = cache.latest<Sweep>(
        "sweep", std::pair(numbersDecidedBy(planned), launchers),
        [planned, options](Execution<Sweep> execution) {
            execution.secondsBetweenReports = 0.06;
            if (!planned.experiment.tune.empty() && execution.observer)
                execution.observer(planned); // The axes show while the first gains are tuned.
            return runSweep(planned, execution, options);
        });
    if (!sweep)
        return cache.placeholder();
    if (numbersDecidedBy(*sweep) == numbersDecidedBy(planned)) // It takes new names and colours.
        sweep = std::make_shared<Sweep>(Sweep{planned.experiment, sweep->scatters, sweep->results});
    ViewContent content{curvesOrMap(sweep, settings.map, input.method), dataOf(sweep, writeSweep)};
    if (sweep->results.fraction == 1)
        content.table = [sweep] { return sweepTable(*sweep); };
    return content;
}

Figure figureOfSweep(const SweepPointer& sweep)
{
    const ViewTables& views = sweep->experiment.views;
    return curvesOrMap(sweep, sweepSettingsIn(views).map, selectionIn(views).method);
}

} // namespace perturblab::ui
