// The built-in simulations. Each has a function that runs it once, and one for its exact mean.
// A run draws the same random numbers whatever x is, so two runs from one seed share their luck.

#include "core/loss/loss.h"

#include <algorithm>
#include <bit>
#include <numbers>

namespace perturblab {
namespace {

/// Makes a Loss from a Model, which has run(), mean(), and `draws`: the uniform numbers that one
/// run takes. If it has a `floor`, neither function is defined where some xᵢ is below floor[i].
template <typename Model>
class SimulatedLoss final : public Loss {
public:
    /// The value is the simulation's exact mean.
    void evaluate(const Block& points, Packs& values) const override
    {
        evaluateEachPoint(points, values, [](VectorView x, std::size_t) {
            return isDefinedAt(x) ? Model::mean(x) : undefined;
        });
    }

    int drawsPerRun() const override { return Model::draws; }

    void simulate(const Block& points, const Cohort& cohort, std::uint64_t measurement,
                  Packs& values) const override
    {
        evaluateEachPoint(points, values, [&](VectorView x, std::size_t k) {
            RandomNumbers random(cohort.seed, cohort.first + k, measurement);
            return isDefinedAt(x) ? Model::run(x, random) : undefined;
        });
    }

private:
    static bool isDefinedAt(VectorView x)
    {
        if constexpr (requires { Model::floor; })
            return std::ranges::equal(x, Model::floor, std::greater_equal());
        else
            return true;
    }
};

/// Goods cost 5, sell at 9 up to the day's demand, and are scrapped at 1. Demands are exponential,
/// and each good's loss is per unit of its mean demand.
struct Newsvendor {
    static constexpr std::array demand{10.0, 200.0, 3000.0};
    static constexpr int draws = 3;
    static constexpr std::array<double, 3> floor{};

    static double run(VectorView x, RandomNumbers& random)
    {
        double loss = 0;
        for (std::size_t i = 0; i < demand.size(); ++i)
            loss += 4 * x[i] / demand[i] - 8 * std::min(x[i] / demand[i], random.exponential());
        return loss;
    }

    static double mean(VectorView x)
    {
        double loss = 0;
        for (std::size_t i = 0; i < demand.size(); ++i)
            loss += 4 * x[i] / demand[i] + 8 * std::expm1(-x[i] / demand[i]);
        return loss;
    }

    static Table minimisers() { return {scaled(std::numbers::ln2, demand)}; }
};

/// Four M/M/1 queues with service rates x, each begun in its steady state.
struct Queues {
    static constexpr std::array arrivals{0.5, 0.8, 0.9, 1.0};
    static constexpr int customers = 50;
    static constexpr int draws = 404;
    static constexpr std::array floor = arrivals;

    static double run(VectorView x, RandomNumbers& random)
    {
        double loss = 0;
        for (std::size_t i = 0; i < arrivals.size(); ++i) {
            // In the steady state a customer waits with the probability λ/μ, and then for an
            // exponential time of rate μ − λ.
            double wait = std::max(std::log(arrivals[i] / x[i] / random.uniform()), 0.0) /
                          (x[i] - arrivals[i]);
            for (int k = 0; k < customers; ++k) { // Lindley's recursion.
                const double stay = wait + random.exponential() / x[i];
                loss += stay / customers;
                wait = std::max(stay - random.exponential() / arrivals[i], 0.0);
            }
            loss += 0.1 * x[i] * x[i];
        }
        return loss;
    }

    static double mean(VectorView x)
    {
        double loss = 0;
        for (std::size_t i = 0; i < arrivals.size(); ++i)
            loss += 1 / (x[i] - arrivals[i]) + 0.1 * x[i] * x[i];
        return loss;
    }

    static Table minimisers()
    {
        return {{2.05850718442, 2.28065841777, 2.35660450904, 2.43342766386}};
    }
};

/// Six tasks run side by side, with exponential times of mean x.
struct Deadline {
    static constexpr std::array haste{0.25, 0.5, 1.0, 1.0, 2.0, 4.0};
    static constexpr int draws = 6;
    static constexpr std::array<double, 6> floor{};

    static double costOfHaste(VectorView x)
    {
        return std::inner_product(haste.begin(), haste.end(), x.begin(), 0.0, std::plus(),
                                  std::divides());
    }

    static double run(VectorView x, RandomNumbers& random)
    {
        double last = 0;
        for (const double meanTime : x)
            last = std::max(last, meanTime * random.exponential());
        return last + costOfHaste(x);
    }

    /// The mean of a maximum, by inclusion and exclusion over the minima of all subsets.
    static double mean(VectorView x)
    {
        std::array<double, 1U << haste.size()> rates{};
        double last = 0;
        for (unsigned subset = 1; subset < rates.size(); ++subset) {
            rates[subset] = rates[subset & (subset - 1)] + 1 / x[std::countr_zero(subset)];
            last += (std::popcount(subset) % 2 == 1 ? 1 : -1) / rates[subset];
        }
        return last + costOfHaste(x);
    }

    static Table minimisers()
    {
        return {{1.10001598217, 1.33126410481, 1.63086505066, 1.63086505066, 2.02467350844,
                 2.54975077699}};
    }
};

/// The energy −ΣZᵢZᵢ₊₁ − ΣXᵢ of four qubits, after a layer of RY rotations, controlled NOTs down
/// the chain, and a second layer. The first qubit is the highest bit of an outcome.
struct Circuit {
    using Amplitudes = std::array<double, 16>;
    static constexpr int shots = 100;
    static constexpr int draws = 200;

    /// Applies the matrix (a b; c d) to one qubit.
    static void applyGate(Amplitudes& state, std::size_t qubit, const std::array<double, 4>& gate)
    {
        const unsigned bit = 8U >> qubit;
        for (unsigned k = 0; k < state.size(); ++k) {
            if ((k & bit) != 0)
                continue;
            const double zero = state[k];
            state[k] = gate[0] * zero + gate[1] * state[k | bit];
            state[k | bit] = gate[2] * zero + gate[3] * state[k | bit];
        }
    }

    static void rotate(Amplitudes& state, VectorView angles)
    {
        for (std::size_t i = 0; i < angles.size(); ++i) {
            const double cosine = std::cos(angles[i] / 2);
            const double sine = std::sin(angles[i] / 2);
            applyGate(state, i, {cosine, -sine, sine, cosine});
        }
    }

    /// The state in the Z basis, and in the X basis.
    static std::array<Amplitudes, 2> statesAt(VectorView x)
    {
        Amplitudes first{1};
        rotate(first, x.first(4));
        Amplitudes inZ{};
        for (unsigned k = 0; k < first.size(); ++k) // Each bit becomes the parity up to it.
            inZ[k ^ (k >> 1) ^ (k >> 2) ^ (k >> 3)] = first[k];
        rotate(inZ, x.last(4));
        Amplitudes inX = inZ;
        constexpr double h = 1 / std::numbers::sqrt2;
        for (std::size_t i = 0; i < 4; ++i)
            applyGate(inX, i, {h, h, h, -h});
        return {inZ, inX};
    }

    static double energyOf(std::size_t basis, unsigned outcome)
    {
        return basis == 0 ? 2 * std::popcount((outcome ^ (outcome >> 1)) & 7) - 3
                          : 2 * std::popcount(outcome) - 4;
    }

    static double run(VectorView x, RandomNumbers& random)
    {
        std::array<Amplitudes, 2> states = statesAt(x);
        double energy = 0;
        for (std::size_t basis = 0; basis < states.size(); ++basis) {
            double sum = 0;
            for (double& entry : states[basis]) // The amplitudes become cumulative probabilities.
                entry = sum += entry * entry;
            for (int shot = 0; shot < shots; ++shot) {
                const double u = random.uniform();
                energy += energyOf(basis, static_cast<unsigned>(std::count_if(
                                              states[basis].begin(), states[basis].end() - 1,
                                              [u](double below) { return below < u; })));
            }
        }
        return energy / shots;
    }

    static double mean(VectorView x)
    {
        const std::array<Amplitudes, 2> states = statesAt(x);
        double energy = 0;
        for (std::size_t basis = 0; basis < states.size(); ++basis)
            for (unsigned k = 0; k < states[basis].size(); ++k)
                energy += energyOf(basis, k) * states[basis][k] * states[basis][k];
        return energy;
    }

    /// The images of one minimiser under the circuit's symmetries. Newton's method from 1,500
    /// random starts found these and no others.
    static Table minimisers()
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
};

struct Match {
    static constexpr std::array best{30.0, 65.0, 50.0, 80.0};
    static constexpr std::array width{30.0, 40.0, 60.0, 50.0};
    static constexpr int games = 10;
    static constexpr int draws = 10;

    static double run(VectorView x, RandomNumbers& random)
    {
        const double chance = mean(x);
        double lost = 0;
        for (int game = 0; game < games; ++game)
            lost += random.uniform() < chance ? 1 : 0;
        return lost / games;
    }

    static double mean(VectorView x)
    {
        double weakness = 0;
        for (std::size_t i = 0; i < best.size(); ++i)
            weakness += std::pow((x[i] - best[i]) / width[i], 2);
        return 1 / (1 + std::exp(0.5 - weakness));
    }

    static Table minimisers() { return {Vector(best.begin(), best.end())}; }
};

/// Features i and j have the correlation ρ^|i − j|, so each is ρ times the last plus fresh noise.
struct Regression {
    static constexpr double correlation = 0.8;
    static constexpr double fresh = 0.6; ///< √(1 − ρ²)
    static constexpr double labelNoise = 0.3;
    static constexpr int examples = 8;
    static constexpr int draws = 176;

    static double errorOfWeight(VectorView x, std::size_t i)
    {
        return x[i] - static_cast<double>(i + 1) / (i % 2 == 0 ? 5 : -5);
    }

    static double run(VectorView x, RandomNumbers& random)
    {
        double loss = 0;
        for (int example = 0; example < examples; ++example) {
            double residual = labelNoise * random.normal();
            double feature = 0;
            for (std::size_t i = 0; i < x.size(); ++i) {
                feature = correlation * feature + (i == 0 ? 1 : fresh) * random.normal();
                residual += feature * errorOfWeight(x, i);
            }
            loss += residual * residual / examples;
        }
        return loss;
    }

    static double mean(VectorView x)
    {
        double loss = labelNoise * labelNoise;
        double weight = 0; // The coefficient of feature i's fresh noise in the residual.
        for (std::size_t i = x.size(); i-- > 0;) {
            weight = correlation * weight + errorOfWeight(x, i);
            loss += std::pow((i == 0 ? 1 : fresh) * weight, 2);
        }
        return loss;
    }

    static Table minimisers() { return {{0.2, -0.4, 0.6, -0.8, 1, -1.2, 1.4, -1.6, 1.8, -2}}; }
};

/// A cart begins at position 1, and is to be held at 0 against gusts.
/// The force on it is −x₁·position − x₂·speed.
struct Controller {
    static constexpr int steps = 40;
    static constexpr double tick = 0.2;
    static constexpr double gust = 0.1;
    static constexpr double priceOfForce = 0.1;
    static constexpr int draws = 80;

    static double run(VectorView x, RandomNumbers& random)
    {
        double position = 1;
        double speed = 0;
        double cost = 0;
        for (int step = 0; step < steps; ++step) {
            const double force = -x[0] * position - x[1] * speed;
            cost += position * position + priceOfForce * force * force;
            position += tick * speed;
            speed += tick * force + gust * random.normal();
        }
        return cost;
    }

    /// Follows the second moments of the position p and the speed s.
    static double mean(VectorView x)
    {
        const double pull = -tick * x[0];
        const double kept = 1 - tick * x[1];
        double pp = 1;
        double ps = 0;
        double ss = 0;
        double cost = 0;
        for (int step = 0; step < steps; ++step) {
            cost +=
                pp + priceOfForce * (x[0] * x[0] * pp + 2 * x[0] * x[1] * ps + x[1] * x[1] * ss);
            const std::array next{pp + 2 * tick * ps + tick * tick * ss,
                                  pull * pp + (kept + tick * pull) * ps + tick * kept * ss,
                                  pull * pull * pp + 2 * pull * kept * ps + kept * kept * ss +
                                      gust * gust};
            pp = next[0];
            ps = next[1];
            ss = next[2];
        }
        return cost;
    }

    static Table minimisers() { return {{2.42348099117, 2.43413517966}}; }
};

struct Stopwatch {
    static constexpr std::array bestSizes{8.0, 64.0, 512.0};
    static constexpr double chanceOfDelay = 0.05;
    static constexpr double meanDelay = 20;
    static constexpr int draws = 4;
    static constexpr std::array<double, 3> floor{};

    static double usualTime(VectorView x)
    {
        double time = 0;
        for (std::size_t i = 0; i < bestSizes.size(); ++i)
            time += (x[i] / bestSizes[i] + bestSizes[i] / x[i]) / 6;
        return time;
    }

    static double run(VectorView x, RandomNumbers& random)
    {
        const double time = usualTime(x) * (1 + 0.05 * random.normal());
        return random.uniform() < chanceOfDelay ? time + meanDelay * random.exponential() : time;
    }

    static double mean(VectorView x) { return usualTime(x) + chanceOfDelay * meanDelay; }

    static Table minimisers() { return {Vector(bestSizes.begin(), bestSizes.end())}; }
};

std::vector<std::string> numberedNames(const char* word, int count)
{
    std::vector<std::string> names;
    while (std::ssize(names) < count)
        names.push_back(concat(word, names.size() + 1));
    return names;
}

/// Completes the item from its Model. Minimisers without a closed form are from Newton's method on
/// the mean.
template <typename Model>
LossKind simulationOf(LossKind kind)
{
    kind.dimensions = {.least = std::ssize(kind.names), .only = true};
    kind.make = [](std::size_t, const Parameters&) -> LossPointer {
        return std::make_shared<SimulatedLoss<Model>>();
    };
    kind.minimisers = [](std::size_t) { return Model::minimisers(); };
    kind.isSimulation = true;
    return kind;
}

} // namespace

std::vector<LossKind> simulations()
{
    return {
        simulationOf<Newsvendor>(
            {.entry =
                 {"newsvendor", "Newsvendor",
                  "Order three goods for one day of random demand. L is the cost less the takings"},
             .startPattern = {0},
             .names = {"cakes", "loaves", "papers"},
             .bounds = {0, 10'000}}),
        simulationOf<Queues>({.entry = {"queues", "Queues",
                                        "Four queues serve 50 customers each. L is the time spent, "
                                        "plus the cost of speed"},
                              .startPattern = {5},
                              .names = numberedNames("rate", 4),
                              .bounds = {1.1, 10}}),
        simulationOf<Deadline>(
            {.entry =
                 {"deadline", "Deadline",
                  "Six tasks take random times. L is when the last ends, plus the cost of haste"},
             .startPattern = {8},
             .names = numberedNames("time", 6),
             .bounds = {0.1, 20}}),
        simulationOf<Circuit>(
            {.entry = {"circuit", "Quantum circuit",
                       "L is the energy of four qubits, from 100 shots in each of two bases"},
             .startPattern = {0.5, -1, 2, 1, -2, 0.3, 1.5, -0.7},
             .names = numberedNames("angle", 8),
             .period = 2 * std::numbers::pi}),
        simulationOf<Match>(
            {.entry =
                 {"match", "Match of games",
                  "A program with four settings plays ten games. L is the share that it loses"},
             .startPattern = {60, 40, 20, 50},
             .names = {"attack", "defence", "mobility", "tempo"},
             .bounds = {0, 100}}),
        simulationOf<Regression>(
            {.entry = {"regression", "Regression",
                       "L is the squared error of ten weights on a random batch of eight examples"},
             .startPattern = {0},
             .names = numberedNames("weight", 10)}),
        simulationOf<Controller>({.entry = {"controller", "Controller",
                                            "Hold a cart at 0 against gusts. L is the cost of its "
                                            "straying, and of the force"},
                                  .startPattern = {0.2},
                                  .names = {"stiffness", "damping"},
                                  .bounds = {0, 10}}),
        simulationOf<Stopwatch>(
            {.entry = {"stopwatch", "Stopwatch",
                       "L is a program's running time. One run in twenty is held up for long"},
             .startPattern = {100},
             .names = {"threads", "batch", "buffer"},
             .bounds = {1, 2000}})};
}

} // namespace perturblab
