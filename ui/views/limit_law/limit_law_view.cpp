#include "ui/views/limit_law/limit_law_view.h"

#include "core/report/diagnostic_files.h"
#include "ui/base/strings.h"

namespace perturblab::ui {

LimitLawView::LimitLawView(Session& session) : View(session, "limit-law")
{
    options()->addCoordinate(options()->more(), "across", "Coordinate across", 1);
    options()->addCoordinate(options()->more(), "up", "Coordinate up", 2);
}

ViewContent LimitLawView::makeContent(const SnapshotPointer& snapshot)
{
    if (!snapshot->finished)
        return awaitingEnd();
    const std::size_t method = selectedIn(*snapshot);
    const std::size_t across = options()->coordinate("across");
    const std::size_t up = options()->coordinate("up");
    if (across == up && snapshot->plan->dimension() > 1)
        return {messageFigure("Choose two different coordinates, under ⋯.")};
    const auto derived = scene_.get({numericalSettings(snapshot->plan), method, across, up},
                                    [=](const std::stop_token& stop, const auto&) {
                                        return makeLimitScene(*snapshot, method, across, up, stop);
                                    });
    const auto scene = withLabelsOf(snapshot->plan, derived);
    if (!scene)
        return scene_.placeholder();
    if (!scene->law.whyNot.empty())
        return {messageFigure(
            toQt(scene->plan->experiment.methods[scene->method].name + ": " + scene->law.whyNot))};
    return {limitLawFigure(scene, replicationIn(*snapshot).first),
            [scene](std::ostream& out, const std::stop_token&) { writeLimitScene(out, *scene); }};
}

} // namespace perturblab::ui
