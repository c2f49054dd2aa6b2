#include "ui/sweep/sweep_view.h"

#include "core/io/result_files.h"
#include "core/method/options.h"
#include "ui/base/number_input.h"
#include "ui/base/strings.h"

namespace perturblab::ui {

SweepView::SweepView(Session& session) : View(session, "sweep")
{
    options()->addChoice("setting", "The setting to sweep", sweepCatalogue());
    options()->addText("values", "at", "The values to try, such as 2 5 10 20", 130);
}

Content SweepView::makeContent(const SnapshotPointer& /*snapshot*/)
{
    // Not the snapshot's experiment: automatic gains must be chosen afresh at each value.
    SweepScene blank;
    try {
        blank =
            prepareSweep(session().runner.experiment(), options()->value("setting").toStdString(),
                         readNumbers(options()->value("values")));
    } catch (const InputError& error) {
        return {messageFigure(toQt(error.what()))};
    }
    const auto scene =
        scene_.get({blank.experiment, blank.sweep.setting, blank.values},
                   [blank](const std::stop_token& stop, const auto& publish) {
                       const auto sceneOf = [&](const Sweep& sweep) {
                           return SweepScene{blank.experiment, blank.values, sweep};
                       };
                       return sceneOf(runSweep(
                           blank.experiment, blank.sweep.setting, blank.values, 0,
                           [&](const Sweep& sweep) { publish(sceneOf(sweep)); }, stop));
                   });
    if (!scene)
        return scene_.absence();
    return {sweepFigure(scene), [scene](std::ostream& out, const std::stop_token&) {
                writeSweep(out, scene->sweep, methodNames(scene->experiment));
            }};
}

} // namespace perturblab::ui
