#include "perturblab/optimiser.h"
#include "core/engine/ask_tell_run.h"
#include "core/engine/validation.h"

namespace perturblab {
namespace {

/// The plan of the first method's first replication. A loss is optional here.
PlanPointer planForCaller(Experiment experiment)
{
    if (experiment.methods.empty())
        throw InputError("method", "An Optimiser needs a method.");
    experiment.methods.resize(1);
    refuseOutsideMethods(experiment.methods, "An Optimiser");
    experiment.replications = 1;
    Problem& problem = experiment.problem;
    if (!problem.kinds.empty()) { // Gains cannot be chosen from a loss in other coordinates.
        problem.formula.clear();
        problem.function = nullptr;
    }
    const bool hasLoss = !problem.loss.empty() || !problem.formula.empty() || problem.function;
    if (!hasLoss) {
        experiment.gains = combine(experiment.gains, {.from = gainSource(true).entry.name});
        validate(experiment, false);
    }
    PlanPointer plan = hasLoss ? makePlan(experiment) : makePlan(experiment, std::nullopt, {});
    refuseUnsuitedToIntegers(experiment);
    const MethodConfig& config = plan->methods[0].config;
    if (!hasLoss && needsScales(config.method) && !config.measuresGains)
        throw InputError(
            "gains.from",
            "There is no loss to choose the gains from. Leave `from` empty, or give a and c.");
    if (!config.algorithm->probes())
        throw InputError(
            "method[0].algorithm",
            concat(config.method.algorithm,
                   " measures the gradient, and an Optimiser is told only values of the loss."));
    return plan;
}

} // namespace

struct Optimiser::State {
    explicit State(const Experiment& experiment) : run(*planForCaller(experiment), 0, 0) {}

    AskTellRun run;
};

Optimiser::Optimiser(const Experiment& experiment) : state_(std::make_unique<State>(experiment)) {}
Optimiser::Optimiser(Optimiser&& other) noexcept = default;
Optimiser& Optimiser::operator=(Optimiser&& other) noexcept = default;
Optimiser::~Optimiser() = default;

Optimiser::State& Optimiser::state() const
{
    if (!state_)
        throw std::logic_error("This Optimiser has been moved from.");
    return *state_;
}

bool Optimiser::done() const
{
    return state().run.done();
}

std::vector<std::vector<double>> Optimiser::ask()
{
    if (done())
        throw std::logic_error("The run is done, so there is nothing more to measure.");
    return state().run.ask();
}

void Optimiser::tell(const std::vector<double>& values)
{
    if (!state().run.awaitsValues())
        throw std::logic_error("No points are waiting for values. Call ask() first.");
    state().run.tell(values);
}

std::vector<double> Optimiser::recommendation() const
{
    return state().run.recommendation();
}

std::int64_t Optimiser::measurements() const
{
    return state().run.measurements();
}

std::string Optimiser::ending() const
{
    return std::string(done() ? nameOf(state().run.ending()) : "");
}

} // namespace perturblab
