#include "core/loss/simulations.h"

#include <numbers>

namespace perturblab {
namespace {

using Minimisers = std::vector<Vector>;

/// Its value is the simulation's exact mean.
class SimulatedLoss final : public Loss {
public:
    explicit SimulatedLoss(SimulationModel model) : model_(std::move(model)) {}

    void evaluate(const Block& points, Packs& values) const override
    {
        evaluateEachPoint(points, values, [this](VectorView x, std::size_t) {
            return isDefinedAt(x) ? model_.mean(x) : undefined;
        });
    }

    int drawsPerRun() const override { return model_.draws; }

    void simulate(const Block& points, const Cohort& cohort, std::uint64_t measurement,
                  Packs& values) const override
    {
        evaluateEachPoint(points, values, [&](VectorView x, std::size_t k) {
            RandomNumbers random(cohort.seed, cohort.first + k, measurement);
            return isDefinedAt(x) ? model_.run(x, random) : undefined;
        });
    }

private:
    bool isDefinedAt(VectorView x) const
    {
        return model_.floor.empty() || std::ranges::equal(x, model_.floor, std::greater_equal());
    }

    SimulationModel model_;
};

template <SimulationModel (*MakeModel)()>
LossPointer makeSimulatedLoss(std::size_t /*dimension*/, const Parameters& /*parameters*/)
{
    return std::make_shared<SimulatedLoss>(MakeModel());
}

std::vector<std::string> numberedNames(const char* word, int count)
{
    std::vector<std::string> names;
    while (std::ssize(names) < count)
        names.push_back(concat(word, names.size() + 1));
    return names;
}

/// The images of one minimiser under the circuit's symmetries. Newton's method from 1,500 random
/// starts found these and no others.
Minimisers circuitMinimisers(std::size_t /*dimension*/)
{
    constexpr double pi = std::numbers::pi;
    constexpr double half = pi / 2;
    constexpr double a = 1.07970589521;
    constexpr double b = 1.05498771183;
    return {{-half, -a, -b, a - pi, 0, 0, 0, pi},
            {-half, -a, b - pi, pi - a, 0, 0, pi, 0},
            {-half, a - pi, b, -a, 0, pi, pi, pi},
            {-half, a - pi, pi - b, a, 0, pi, 0, 0},
            {-half, a, -b, pi - a, pi, pi, pi, 0},
            {-half, a, b - pi, a - pi, pi, pi, 0, pi},
            {-half, pi - a, b, a, pi, 0, 0, 0},
            {-half, pi - a, pi - b, -a, pi, 0, pi, pi},
            {half, -a, b, -a, pi, pi, pi, pi},
            {half, -a, pi - b, a, pi, pi, 0, 0},
            {half, a - pi, -b, a - pi, pi, 0, 0, pi},
            {half, a - pi, b - pi, pi - a, pi, 0, pi, 0},
            {half, a, b, a, 0, 0, 0, 0},
            {half, a, pi - b, -a, 0, 0, pi, pi},
            {half, pi - a, -b, pi - a, 0, pi, pi, 0},
            {half, pi - a, b - pi, a - pi, 0, pi, 0, pi}};
}

Minimisers regressionMinimisers(std::size_t /*dimension*/)
{
    return {{0.2, -0.4, 0.6, -0.8, 1, -1.2, 1.4, -1.6, 1.8, -2}};
}

} // namespace

// Minimisers without a closed form are from Newton's method on the mean.
std::vector<LossKind> simulations()
{
    constexpr double ln2 = std::numbers::ln2;
    std::vector<LossKind> kinds{
        {.entry =
             {"newsvendor", "Newsvendor",
              "Order three goods for one day of random demand. L is the cost less the takings"},
         .startPattern = {0},
         .make = makeSimulatedLoss<newsvendorModel>,
         .minimisers =
             [](std::size_t) {
                 return Minimisers{{10 * ln2, 200 * ln2, 3000 * ln2}};
             },
         .names = {"cakes", "loaves", "papers"},
         .bounds = {0, 10'000}},
        {.entry =
             {"queues", "Queues",
              "Four queues serve 50 customers each. L is the time spent, plus the cost of speed"},
         .startPattern = {5},
         .make = makeSimulatedLoss<queuesModel>,
         .minimisers =
             [](std::size_t) {
                 return Minimisers{{2.05850718442, 2.28065841777, 2.35660450904, 2.43342766386}};
             },
         .names = numberedNames("rate", 4),
         .bounds = {1.1, 10}},
        {.entry = {"deadline", "Deadline",
                   "Six tasks take random times. L is when the last ends, plus the cost of haste"},
         .startPattern = {8},
         .make = makeSimulatedLoss<deadlineModel>,
         .minimisers =
             [](std::size_t) {
                 return Minimisers{{1.10001598217, 1.33126410481, 1.63086505066, 1.63086505066,
                                    2.02467350844, 2.54975077699}};
             },
         .names = numberedNames("time", 6),
         .bounds = {0.1, 20}},
        {.entry = {"circuit", "Quantum circuit",
                   "L is the energy of four qubits, from 100 shots in each of two bases"},
         .startPattern = {0.5, -1, 2, 1, -2, 0.3, 1.5, -0.7},
         .make = makeSimulatedLoss<circuitModel>,
         .minimisers = circuitMinimisers,
         .names = numberedNames("angle", 8),
         .period = 2 * std::numbers::pi},
        {.entry = {"match", "Match of games",
                   "A program with four settings plays ten games. L is the share that it loses"},
         .startPattern = {60, 40, 20, 50},
         .make = makeSimulatedLoss<matchModel>,
         .minimisers =
             [](std::size_t) {
                 return Minimisers{{30, 65, 50, 80}};
             },
         .names = {"attack", "defence", "mobility", "tempo"},
         .bounds = {0, 100}},
        {.entry = {"regression", "Regression",
                   "L is the squared error of ten weights on a random batch of eight examples"},
         .startPattern = {0},
         .make = makeSimulatedLoss<regressionModel>,
         .minimisers = regressionMinimisers,
         .names = numberedNames("weight", 10)},
        {.entry =
             {"controller", "Controller",
              "Hold a cart at 0 against gusts. L is the cost of its straying, and of the force"},
         .startPattern = {0.2},
         .make = makeSimulatedLoss<controllerModel>,
         .minimisers =
             [](std::size_t) {
                 return Minimisers{{2.42348099117, 2.43413517966}};
             },
         .names = {"stiffness", "damping"},
         .bounds = {0, 10}},
        {.entry = {"stopwatch", "Stopwatch",
                   "L is a program's running time. One run in twenty is held up for long"},
         .startPattern = {100},
         .make = makeSimulatedLoss<stopwatchModel>,
         .minimisers =
             [](std::size_t) {
                 return Minimisers{{8, 64, 512}};
             },
         .names = {"threads", "batch", "buffer"},
         .bounds = {1, 2000}}};
    for (LossKind& kind : kinds) {
        kind.dimensions = {.least = std::ssize(kind.names), .only = true};
        kind.isSimulation = true;
    }
    return kinds;
}

} // namespace perturblab
