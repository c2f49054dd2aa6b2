#include "core/report/diagnostic_files.h"
#include "ui/document/edits.h"
#include "ui/views/matrices/matrices_figure.h"
#include "ui/views/view.h"

namespace perturblab::ui {

namespace {

struct MatricesSettings {
    std::string panel = "all";
    std::optional<std::size_t> beside; ///< A second method to show.
    HistoryOf history = HistoryOf::Mean;
    std::size_t row = 0; ///< The first row and column that are shown of a large matrix.
    std::size_t column = 0;
};

std::vector<Entry> methodsToSetBeside(const ViewInput& input)
{
    std::vector<Entry> others = otherMethods(input, "Beside ");
    std::erase_if(others, [&](const Entry& other) {
        return !hasDirections(input.plan()->methods[std::stoul(other.name) - 1]);
    });
    others.insert(others.begin(), {"none", "One method"});
    return others;
}

ViewOptions matricesOptions()
{
    using Settings = MatricesSettings;
    return {Settings(),
            {panelSetting(&Settings::panel,
                          {{"matrices", "The matrices"}, {"history", "Their history"}}),
             methodSetting(&Settings::beside,
                           {"beside", "Set another method beside the selected one"}, "none")
                 .offering(methodsToSetBeside),
             choiceSetting(&Settings::history, {"history", "Plot the norm of"},
                           {{"mean", "The mean",
                             "Its median and 10–90 % over the replications; for a cycle, the peak "
                             "of each period"},
                            {"sum", "The sum", "In the replication shown"}})
                 .inMenu("more"),
             coordinateSetting(&Settings::row, {"row", "First row"}),
             coordinateSetting(&Settings::column, {"column", "First column"})}};
}

/// The experiment as a cache key for its directions. The gains are reset, and so is all of the
/// problem but its dimension, unless a method learns its directions from the loss.
Experiment directionSettingsOf(const Plan& plan)
{
    Experiment experiment = plan.experiment;
    if (std::ranges::none_of(plan.methods, [](const PlannedMethod& method) {
            return method.config.algorithm->learntCycle.has_value();
        }))
        experiment.problem = {.dimension = experiment.problem.dimension};
    makeGainsAutomatic(experiment);
    return experiment;
}

/// The parts of a MatricesScene, which are computed apart. Each is null until it arrives.
struct MatricesParts {
    PlanPointer plan;
    std::vector<std::size_t> methods;
    std::shared_ptr<const DirectionHistory> history;
    std::shared_ptr<const std::vector<DirectionError>> steps;
    std::shared_ptr<void> replays; ///< The same for as long as only the playhead moves.

    MatricesScene scene() const
    {
        return {plan, methods, history ? *history : DirectionHistory(),
                steps ? steps : std::make_shared<std::vector<DirectionError>>()};
    }
};

MatricesParts matricesPartsOf(const ViewInput& input, const MatricesSettings& settings,
                              ComputeCache& cache)
{
    const PlanPointer& plan = input.plan();
    const Cohort replication = input.replication;
    std::vector<std::size_t> methods{input.method};
    if (settings.beside)
        methods.push_back(*settings.beside);
    const std::size_t size = std::min(plan->dimension(), shownCoordinates);
    const MatrixWindow window{std::min(settings.row, plan->dimension() - size),
                              std::min(settings.column, plan->dimension() - size), size};
    const std::pair key(numericalSettings(directionSettingsOf(*plan)), replication.first);
    const auto history =
        cache.current<DirectionHistory>("history", key, [plan, replication](const auto& execution) {
            return directionHistory(*plan, replication, execution.stop);
        });

    // A replay keeps saved states, so that a move of the playhead need not begin at step 0.
    struct Replays {
        PlanPointer plan;
        std::vector<DirectionReplay> ofMethods;
    };
    using Steps = std::pair<std::shared_ptr<Replays>, std::vector<DirectionError>>;
    const auto replays = cache.state<Replays>("replays", std::tuple(key, methods, window));
    const auto steps = cache.latest<Steps>(
        "steps", std::pair(replays, input.playhead),
        [=, playhead = input.playhead](const auto& execution) {
            if (!replays->plan) {
                replays->plan = plan;
                for (const std::size_t method : methods)
                    replays->ofMethods.emplace_back(plan->methods[method], replication, window);
            }
            Steps found(replays, {});
            for (std::size_t k = 0; k < methods.size(); ++k)
                found.second.push_back(replays->ofMethods[k].at(
                    directionStepsOf(plan->methods[methods[k]].config).stepUnderWay(playhead),
                    execution.stop));
            return found;
        });
    MatricesParts parts{.plan = plan, .methods = methods, .history = history, .replays = replays};
    if (steps && steps->first == replays)
        parts.steps = {steps, &steps->second};
    return parts;
}

ViewContent contentOfParts(const MatricesParts& parts, HistoryOf history)
{
    const auto scene = std::make_shared<const MatricesScene>(parts.scene());
    return {matricesFigure(*scene, history), dataOf(scene, writeMatricesScene)};
}

ViewContent matricesContent(const ViewInput& input, const MatricesSettings& settings,
                            ComputeCache& cache)
{
    if (const std::string why = whyNoDirections(*input.plan(), input.method); !why.empty())
        return messageContent(why);
    return contentOfParts(matricesPartsOf(input, settings, cache), settings.history);
}

/// The first two methods that have directions, at the last measurement that both histories reach.
void chooseFirstTwoMethods(ViewInput& input, ViewOptions& options)
{
    std::vector<std::size_t> methods;
    for (std::size_t i = 0; i < input.plan()->methods.size() && methods.size() < 2; ++i) {
        const PlannedMethod& method = input.plan()->methods[i];
        if (!hasDirections(method))
            continue;
        methods.push_back(i);
        const MethodConfig config = directionStepsOf(method.config);
        if (const std::int64_t steps = stepsOfRunningNorms(method); steps < config.iterations)
            input.playhead = std::min(input.playhead,
                                      config.measurementsAt(std::max<std::int64_t>(steps - 1, 0)));
    }
    if (!methods.empty())
        input.method = methods[0];
    if (methods.size() > 1)
        options.as<MatricesSettings>().beside = methods[1];
}

/// While only the playhead moves, it redraws the matrices and nothing else.
class MatricesView : public View {
public:
    MatricesView(Session& session, const ViewKind& kind) : View(session, kind)
    {
        connect(&session.playhead, &Playhead::moved, this, &View::refresh);
    }

private:
    ViewContent makeContent(const ViewInput& input, const ViewOptions& inForce) override
    {
        if (!hasDirections(input.selected())) {
            showNothing();
            return View::makeContent(input, inForce);
        }
        const auto& chosen = inForce.as<MatricesSettings>();
        parts_ = matricesPartsOf(input, chosen, cache());
        const Drawn drawn(directionSettingsOf(*input.plan()), parts_.history, parts_.replays,
                          chosen.history);
        const bool unchanged = std::exchange(drawn_, drawn) == drawn;
        if (!unchanged)
            steps_ = std::make_shared<std::vector<DirectionError>>();
        *steps_ = parts_.steps ? *parts_.steps : std::vector<DirectionError>();
        picture()->update();
        if (unchanged)
            return {.unchanged = true};
        MatricesScene scene = parts_.scene();
        scene.steps = steps_;
        return {matricesFigure(std::move(scene), chosen.history)};
    }

    void showNothing() override
    {
        parts_ = {};
        drawn_ = {};
    }

    ViewContent frozenContent() const override
    {
        return parts_.plan ? contentOfParts(parts_, std::get<HistoryOf>(drawn_))
                           : View::frozenContent();
    }

    /// All that the picture depends on, but for the steps.
    using Drawn = std::tuple<Experiment, std::shared_ptr<const DirectionHistory>,
                             std::shared_ptr<void>, HistoryOf>;

    MatricesParts parts_;
    Drawn drawn_;
    std::shared_ptr<std::vector<DirectionError>> steps_; ///< Shared with the figure on screen.
};

} // namespace

ViewKind matricesViewKind()
{
    return {.entry = {"matrices", "Matrices d rᵀ − I",
                      "The direction error of this step, and its mean"},
            .defaults = matricesOptions(),
            .content = withSettings(matricesContent),
            .needsTruth = false,
            .makeWidget = makeView<MatricesView>,
            .contentFollowsPlayhead = true,
            .standardPage = {{20, 12}, 200, 9},
            .isPlottedWithTruth = true,
            .chooseUnaskedPlot = chooseFirstTwoMethods};
}

} // namespace perturblab::ui
