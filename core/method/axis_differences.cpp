// A difference along each axis in turn. Kiefer and Wolfowitz (1952); Blum (1954).
#include "core/method/algorithm.h"

#include "core/method/probe_placement.h"
#include "core/method/recursion.h"

namespace perturblab {
namespace {

auto alongAxis(std::size_t axis)
{
    return [axis](std::size_t /*k*/, std::size_t i) { return broadcast(i == axis ? 1 : 0); };
}

/// ĝᵢ = [y(x + ceᵢ) − y(x − ceᵢ)]/(2c), a few axes to a round.
class CentralEstimator final : public Estimator {
public:
    CentralEstimator(const MethodConfig& config, const Cohort& cohort)
        : placements_(std::min(config.pointsAtOnce / 2, config.domain->dimension),
                      ProbePlacement(config, cohort)),
          estimate_(cohort, config.domain->dimension)
    {
    }

    void propose(const Block& x, const Packs& c, Round& round) override
    {
        const std::size_t axes = std::min(placements_.size(), x.dimension() - nextAxis_);
        const std::span<Probe> probes = round.open(2 * axes);
        for (std::size_t j = 0; j < axes; ++j) {
            placements_[j].set(x, c, alongAxis(nextAxis_ + j));
            placements_[j].placePair(probes[2 * j], probes[2 * j + 1], alongAxis(nextAxis_ + j));
        }
    }

    bool absorb(const Round& round, StepTrace* trace) override
    {
        Block& g = estimate_.block;
        for (std::size_t j = 0; 2 * j < round.probes().size(); ++j, ++nextAxis_) {
            const Packs& width = placements_[j].width();
            forEachPack(g.packs(), [&](std::size_t k) {
                g[k][nextAxis_] =
                    (round.values(2 * j)[k] - round.values(2 * j + 1)[k]) / (2 * width[k]);
            });
            if (trace != nullptr)
                trace->c = width[0][0];
        }
        nextAxis_ %= g.dimension();
        return nextAxis_ == 0;
    }

    ScaledBlock estimate() const override { return estimate_.scaled(); }

private:
    std::vector<ProbePlacement> placements_; ///< One for each axis of a round.
    PlainBlock estimate_;
    std::size_t nextAxis_ = 0;
};

/// ĝᵢ = [y(x + ceᵢ) − y(x)]/c. Point 0 of a step is x, and point i + 1 lies along axis i.
class ForwardEstimator final : public Estimator {
public:
    ForwardEstimator(const MethodConfig& config, const Cohort& cohort)
        : placement_(config, cohort), pointsAtOnce_(config.pointsAtOnce),
          estimate_(cohort, config.domain->dimension)
    {
    }

    void propose(const Block& x, const Packs& c, Round& round) override
    {
        const std::size_t noAxis = x.dimension();
        placement_.set(x, c, [](std::size_t, std::size_t) { return broadcast(1); });
        std::size_t point = nextPoint_;
        for (Probe& probe : round.open(std::min(pointsAtOnce_, x.dimension() + 1 - nextPoint_))) {
            placement_.place(probe, alongAxis(point == 0 ? noAxis : point - 1));
            ++point;
        }
    }

    bool absorb(const Round& round, StepTrace* trace) override
    {
        Block& g = estimate_.block;
        const Packs& width = placement_.width();
        for (const Probe& probe : round.probes()) {
            if (nextPoint_ == 0)
                atCentre_ = probe.values;
            else
                forEachPack(g.packs(), [&](std::size_t k) {
                    g[k][nextPoint_ - 1] = (probe.values[k] - atCentre_[k]) / width[k];
                });
            ++nextPoint_;
        }
        if (trace != nullptr)
            trace->c = width[0][0];
        nextPoint_ %= g.dimension() + 1;
        return nextPoint_ == 0;
    }

    ScaledBlock estimate() const override { return estimate_.scaled(); }

private:
    ProbePlacement placement_;
    std::size_t pointsAtOnce_;
    PlainBlock estimate_;
    Packs atCentre_;
    std::size_t nextPoint_ = 0;
};

double vectorsOfAxisDifferences(const MethodConfig& config)
{
    return vectorsOfRecursion(config) + 1 + static_cast<double>(config.pointsAtOnce);
}

} // namespace

AlgorithmKind centralDifferences()
{
    return {.entry = {"fdsa", "Kiefer–Wolfowitz",
                      "Central differences along each axis: 2p measurements"},
            .family = Family::AxisByAxis,
            .measurements = [](std::int64_t p, const Method&) { return 2 * p; },
            .vectorsKept = vectorsOfAxisDifferences,
            .make = recursionWith<CentralEstimator>};
}

AlgorithmKind forwardDifferences()
{
    return {.entry = {"fdsa-forward", "Forward differences",
                      "Forward differences along each axis: p + 1 measurements"},
            .family = Family::AxisByAxis,
            .oneSided = true,
            .measurements = [](std::int64_t p, const Method&) { return p + 1; },
            .vectorsKept = vectorsOfAxisDifferences,
            .make = recursionWith<ForwardEstimator>};
}

} // namespace perturblab
