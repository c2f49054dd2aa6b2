#include "perturblab/optimiser.h"

#include "core/engine/batch.h"

namespace perturblab {
namespace {

MethodConfig configForCaller(Experiment experiment)
{
    if (experiment.methods.empty())
        throw InputError("method", "An Optimiser needs a method.");
    experiment.methods.resize(1);
    experiment.replications = 1;
    const Problem& problem = experiment.problem;
    const bool hasLoss = !problem.loss.empty() || !problem.formula.empty() || problem.function;
    MethodConfig config =
        hasLoss ? makePlan(experiment)->methods[0].config : configWithoutLoss(experiment);
    if (!config.algorithm->probes())
        throw InputError(
            "method[0].algorithm",
            concat(config.method.algorithm,
                   " measures the gradient, and an Optimiser is told only values of the loss."));
    // Enough to keep many processors busy, and 20 MB of points in the largest dimension.
    config.pointsAtOnce = 64;
    return config;
}

} // namespace

struct Optimiser::State {
    explicit State(const Experiment& experiment)
        : config(configForCaller(experiment)), batch(config, {.seed = experiment.seed}),
          maximises(experiment.problem.maximise)
    {
    }

    MethodConfig config;
    Batch batch;
    bool maximises;
    Round* asked = nullptr;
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
    const Batch& batch = state().batch;
    return batch.time() >= batch.config().length() || batch.state().running() == 0;
}

std::vector<std::vector<double>> Optimiser::ask()
{
    if (done())
        throw std::logic_error("The run is done, so there is nothing more to measure.");
    if (state().asked == nullptr)
        state().asked = &state().batch.ask();
    std::vector<Vector> points;
    for (const Probe& probe : state().asked->probes())
        points.push_back(state().config.domain->toUserUnits(probe.points.point(0)));
    return points;
}

void Optimiser::tell(const std::vector<double>& values)
{
    if (state().asked == nullptr)
        throw std::logic_error("No points are waiting for values. Call ask() first.");
    const std::span<Probe> probes = state().asked->probes();
    if (values.size() != probes.size())
        throw std::invalid_argument(
            concat("tell() needs one value for each point that ask() gave: ", probes.size(),
                   ", not ", values.size(), "."));
    for (std::size_t j = 0; j < probes.size(); ++j)
        probes[j].values[0][0] = state().maximises ? -values[j] : values[j];
    state().batch.tell();
    state().asked = nullptr;
}

std::vector<double> Optimiser::recommendation() const
{
    return state().config.domain->toUserUnits(state().batch.state().recommendation().point(0));
}

std::int64_t Optimiser::measurements() const
{
    return state().batch.time();
}

std::string Optimiser::ending() const
{
    return std::string(done() ? nameOf(state().batch.state().ending(0)) : "");
}

} // namespace perturblab
