#include "ui/views/limit_law/limit_law_view.h"

#include "core/io/csv.h"
#include "ui/base/strings.h"

namespace perturblab::ui {

LimitLawView::LimitLawView(Session& session) : View(session, "limit-law")
{
    options()->addCoordinate(options()->more(), "across", "Coordinate across", 1);
    options()->addCoordinate(options()->more(), "up", "Coordinate up", 2);
}

Content LimitLawView::makeContent(const SnapshotPointer& snapshot)
{
    if (!snapshot->finished)
        return awaitingEnd();
    const std::size_t method = selectedIn(*snapshot);
    const std::size_t across = options()->coordinate("across");
    const std::size_t up = options()->coordinate("up");
    if (across == up && snapshot->plan->landscape->dimension > 1)
        return {messageFigure("Choose two different coordinates, under ⋯.")};
    const auto scene = scene_.get(
        {snapshot->plan, method, across, up}, [=](const std::stop_token& stop, const auto&) {
            const PlannedMethod& planned = snapshot->plan->methods[method];
            LimitScene made{snapshot->plan, method, across, up, limitLaw(planned, stop)};
            if (made.law.whyNot.empty())
                made.sample = sampleAgainst(made.law, planned.recipe,
                                            *snapshot->methods[method].finals, across, up);
            return made;
        });
    if (!scene)
        return scene_.absence();
    if (!scene->law.whyNot.empty())
        return {messageFigure(
            toQt(scene->plan->experiment.methods[scene->method].name + ": " + scene->law.whyNot))};
    return {limitLawFigure(scene, replicationIn(*snapshot).first),
            [scene](std::ostream& out, const std::stop_token&) {
                CsvWriter csv(out);
                csv.row("series", "index", "across", "up");
                const LimitSample& sample = scene->sample;
                for (const auto& [name, points] : {std::pair("scaled error", &sample.errors),
                                                   std::pair("ellipse 50", &sample.ellipse50),
                                                   std::pair("ellipse 95", &sample.ellipse95),
                                                   std::pair("quantile", &sample.quantiles)})
                    for (std::size_t k = 0; k < points->size(); ++k)
                        csv.row(name, k + 1, (*points)[k]);
            }};
}

} // namespace perturblab::ui
