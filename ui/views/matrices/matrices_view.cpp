#include "ui/views/matrices/matrices_view.h"

#include "core/report/diagnostic_files.h"
#include "ui/base/strings.h"
#include "ui/document/edits.h"

namespace perturblab::ui {

MatricesView::MatricesView(Session& session) : View(session, "matrices")
{
    options()->addChoice("beside", "Set another method beside the selected one", {});
    options()->addChoice(
        options()->more(), "history", "Plot the norm of",
        {{"mean", "The mean",
          "Its median and 10–90 % over the replications; for a cycle, the peak of each period"},
         {"sum", "The sum", "In the replication shown"}});
    options()->addCoordinate(options()->more(), "row", "First row", 1);
    options()->addCoordinate(options()->more(), "column", "First column", 1);
    connect(&session.playhead, &Playhead::moved, this, &MatricesView::followPlayhead);
}

ViewContent MatricesView::makeContent(const SnapshotPointer& snapshot)
{
    const PlanPointer& plan = snapshot->plan;
    const std::size_t selected = selectedIn(*snapshot);
    std::vector<Entry> others = methodChoices(plan->experiment, "Beside ", selected);
    std::erase_if(others, [&](const Entry& other) {
        return !hasDirections(plan->methods[std::stoul(other.name) - 1]);
    });
    others.insert(others.begin(), {"none", "One method"});
    options()->setChoices("beside", others);
    if (const std::string why = whyNoDirections(*plan, selected); !why.empty()) {
        replays_ = nullptr;
        return {messageFigure(toQt(why))};
    }

    std::vector<std::size_t> methods{selected};
    if (const unsigned beside = options()->value("beside").toUInt(); beside > 0)
        methods.push_back(beside - 1);
    const std::size_t p = plan->dimension();
    const std::size_t size = std::min(p, shownCoordinates);
    const MatrixWindow window{std::min(options()->coordinate("row"), p - size),
                              std::min(options()->coordinate("column"), p - size), size};
    const Cohort replication = replicationIn(*snapshot);
    Experiment subject = plan->experiment;
    if (std::ranges::none_of(plan->methods, [](const PlannedMethod& method) {
            return method.config.algorithm->learntCycle.has_value();
        }))
        subject.problem = {
            .dimension = subject.problem.dimension}; // A sequence does not depend on the rest.
    makeGainsAutomatic(subject);
    const DirectionKey key(numericalSettings(subject), replication.first);
    const bool sameLabels = std::exchange(drawn_, subject) == subject;

    const auto norms =
        norms_.get(key, [key, plan, replication](const std::stop_token& stop, const auto&) {
            return std::pair(key, directionHistory(*plan, replication, stop));
        });
    const std::tuple wanted(key, methods, window);
    const bool same = std::exchange(replayed_, wanted) == wanted && replays_;
    if (!same) {
        replays_ = std::make_shared<Replays>(Replays{plan, replication, methods, window});
        shown_ = std::make_shared<std::vector<DirectionError>>();
    }
    followPlayhead();
    const bool hasNorms = norms && norms->first == key;
    const HistoryOf history =
        options()->value("history") == "sum" ? HistoryOf::Sum : HistoryOf::Mean;
    if (std::exchange(history_, history) == history && same && sameLabels &&
        hasNorms == !scene_.history.sums.empty())
        return {.unchanged = true};
    scene_ = {plan, methods, hasNorms ? norms->second : DirectionHistory(), shown_};
    return {matricesFigure(scene_, history_)};
}

ViewContent MatricesView::frozenContent() const
{
    // The matrices on screen move on with the playhead; an export must have ones that do not.
    if (!replays_)
        return View::frozenContent();
    MatricesScene scene = scene_;
    scene.steps = std::make_shared<std::vector<DirectionError>>(*shown_);
    return {matricesFigure(scene, history_),
            [scene](std::ostream& out, const std::stop_token&) { writeMatricesScene(out, scene); }};
}

void MatricesView::followPlayhead()
{
    if (!isVisible() || !replays_)
        return;
    const std::int64_t measurements = session().playhead.measurements();
    steps_.get({replays_, measurements}, [replays = replays_,
                                          measurements](const std::stop_token& stop, const auto&) {
        std::vector<DirectionError> steps;
        for (const std::size_t method : replays->methods) {
            const MethodConfig& config = replays->plan->methods[method].config;
            if (replays->replays.size() == steps.size())
                replays->replays.emplace_back(replays->plan->methods[method], replays->replication,
                                              replays->window);
            steps.push_back(replays->replays[steps.size()].at(
                std::min(config.iterationAt(measurements), config.iterations - 1), stop));
        }
        return Steps(replays, steps);
    });
}

void MatricesView::showSteps()
{
    const auto& steps = steps_.value();
    *shown_ = steps && steps->first == replays_ ? steps->second : std::vector<DirectionError>();
    picture()->update();
    emit refreshed();
}

} // namespace perturblab::ui
