#include "core/loss/simulations.h"

#include <algorithm>
#include <bit>
#include <numbers>

namespace perturblab {
namespace {

/// Goods cost 5, sell at 9 up to the day's demand, and are scrapped at 1. Demands are exponential,
/// and each good's loss is per unit of its mean demand.
struct Newsvendor {
    static constexpr std::array demand{10.0, 200.0, 3000.0};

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
};

/// Four M/M/1 queues with service rates x, each begun in its steady state.
struct Queues {
    static constexpr std::array arrivals{0.5, 0.8, 0.9, 1.0};
    static constexpr int customers = 50;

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
};

/// Six tasks run side by side, with exponential times of mean x.
struct Deadline {
    static constexpr std::array haste{0.25, 0.5, 1.0, 1.0, 2.0, 4.0};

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
};

/// The energy −ΣZᵢZᵢ₊₁ − ΣXᵢ of four qubits, after a layer of RY rotations, controlled NOTs down
/// the chain, and a second layer. The first qubit is the highest bit of an outcome.
struct Circuit {
    using Amplitudes = std::array<double, 16>;
    static constexpr int shots = 100;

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
};

struct Match {
    static constexpr std::array best{30.0, 65.0, 50.0, 80.0};
    static constexpr std::array width{30.0, 40.0, 60.0, 50.0};
    static constexpr int games = 10;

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
};

/// Features i and j have the correlation ρ^|i − j|, so each is ρ times the last plus fresh noise.
struct Regression {
    static constexpr double correlation = 0.8;
    static constexpr double fresh = 0.6; ///< √(1 − ρ²)
    static constexpr double labelNoise = 0.3;
    static constexpr int examples = 8;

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
};

/// A cart begins at position 1, and is to be held at 0 against gusts.
/// The force on it is −x₁·position − x₂·speed.
struct Controller {
    static constexpr int steps = 40;
    static constexpr double tick = 0.2;
    static constexpr double gust = 0.1;
    static constexpr double priceOfForce = 0.1;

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
};

struct Stopwatch {
    static constexpr std::array bestSizes{8.0, 64.0, 512.0};
    static constexpr double chanceOfDelay = 0.05;
    static constexpr double meanDelay = 20;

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
};

} // namespace

SimulationModel newsvendorModel()
{
    return {Newsvendor::run, Newsvendor::mean, 3, Vector(3, 0)};
}

SimulationModel queuesModel()
{
    return {Queues::run, Queues::mean, 404,
            Vector(Queues::arrivals.begin(), Queues::arrivals.end())};
}

SimulationModel deadlineModel()
{
    return {Deadline::run, Deadline::mean, 6, Vector(6, 0)};
}

SimulationModel circuitModel()
{
    return {Circuit::run, Circuit::mean, 200};
}

SimulationModel matchModel()
{
    return {Match::run, Match::mean, 10};
}

SimulationModel regressionModel()
{
    return {Regression::run, Regression::mean, 176};
}

SimulationModel controllerModel()
{
    return {Controller::run, Controller::mean, 80};
}

SimulationModel stopwatchModel()
{
    return {Stopwatch::run, Stopwatch::mean, 4, Vector(3, 0)};
}

} // namespace perturblab
