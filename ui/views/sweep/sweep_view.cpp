#include "ui/views/sweep/sweep_view.h"

#include "core/analysis/sweep_settings.h"
#include "core/experiment/number_input.h"
#include "core/method/options.h"
#include "core/report/result_files.h"
#include "ui/base/strings.h"

namespace perturblab::ui {

SweepView::SweepView(Session& session) : View(session, "sweep")
{
    options()->addChoice("setting", "The setting to sweep", {});
    options()->addText("values", "at", "The values to try, such as 2 5 10 20", 130);
}

ViewContent SweepView::makeContent(const SnapshotPointer& /*snapshot*/)
{
    // Not the snapshot's experiment: automatic gains must be chosen afresh at each value.
    const Experiment experiment = withNames(session().runner.experiment());
    if (experiment.methods.empty())
        return {messageFigure("There are no methods to sweep.")};
    options()->setChoices("setting", sweepSettingsFor(experiment.problem));
    const std::string setting = options()->value("setting").toStdString();
    Vector values;
    try {
        values = readSweepValues(options()->value("values").toStdString(), experiment, setting);
    } catch (const InputError& error) {
        return {messageFigure(toQt(error.what()))};
    }
    const Experiment work = numericalSettings(experiment);
    auto scene = scene_.get({work, setting, values}, [=](const std::stop_token& stop,
                                                         const auto& publish) {
        const auto soFar = [&](const Sweep& sweep) { publish({experiment, values, sweep}); };
        return SweepScene{experiment, values,
                          runSweep(experiment, setting, values, {.stop = stop, .observer = soFar})};
    });
    if (!scene)
        return scene_.placeholder();
    if (scene->experiment != experiment && numericalSettings(scene->experiment) == work)
        scene = std::make_shared<SweepScene>(SweepScene{
            experiment, scene->values,
            renamed(scene->sweep, methodNames(scene->experiment), methodNames(experiment))});
    return {sweepFigure(scene), [scene](std::ostream& out, const std::stop_token&) {
                writeSweep(out, scene->sweep, methodNames(scene->experiment));
            }};
}

} // namespace perturblab::ui
