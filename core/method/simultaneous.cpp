// Simultaneous perturbation: ĝ = (y⁺ − y⁻)/(2c) · d, or y⁺/c · d, from probes at x ± cr. The three
// algorithms differ only in how the move d comes from r.
#include "core/method/algorithm.h"

#include "core/method/probe_placement.h"
#include "core/method/recursion.h"

namespace perturblab {
namespace {

class SimultaneousEstimator final : public Estimator {
public:
    SimultaneousEstimator(const MethodConfig& config, const Cohort& cohort)
        : directions_(*config.scheme, cohort), placement_(config, cohort),
          twoSided_(!config.hasOneMeasurement()), slope_(cohort.packs())
    {
    }

    void propose(const Block& x, const Packs& c, Round& round) override
    {
        directions_.next();
        const auto r = alongRows(directions_.probe());
        placement_.set(x, c, r);
        const std::span<Probe> probes = round.open(twoSided_ ? 2 : 1);
        if (twoSided_)
            placement_.placePair(probes[0], probes[1], r);
        else
            placement_.place(probes[0], r);
    }

    bool absorb(const Round& round, StepTrace* trace) override
    {
        const Packs& width = placement_.width();
        forEachPack(slope_.size(), [&](std::size_t k) {
            const Pack plus = round.values(0)[k];
            slope_[k] = twoSided_ ? (plus - round.values(1)[k]) / (2 * width[k]) : plus / width[k];
        });
        if (trace != nullptr) {
            trace->c = width[0][0];
            trace->pairs.push_back(
                {directions_.probe().point(0), directions_.move().point(0), trace->c});
        }
        return true;
    }

    ScaledBlock estimate() const override { return {slope_, directions_.move()}; }

private:
    Directions directions_;
    ProbePlacement placement_;
    bool twoSided_;
    Packs slope_;
};

AlgorithmKind simultaneous(Entry entry, MoveRule rule)
{
    return {.entry = std::move(entry),
            .family = Family::Simultaneous,
            .rule = rule,
            .measurements = [](std::int64_t, const Method& method) { return method.measurements; },
            .vectorsKept =
                [](const MethodConfig& config) {
                    const double directions = (config.scheme->movesAlongProbe() ? 1 : 2) +
                                              (config.scheme->reshuffle ? 1 : 0);
                    return vectorsOfRecursion(config) + directions +
                           static_cast<double>(config.method.measurements);
                },
            .make = recursionWith<SimultaneousEstimator>};
}

} // namespace

/// Spall (1992)
AlgorithmKind spsa()
{
    return simultaneous({"spsa", "SPSA", "ĝ = (y⁺ − y⁻)/(2c) · d, with dᵢ = 1/rᵢ"},
                        MoveRule::Reciprocal);
}

/// Kushner and Clark (1978)
AlgorithmKind rdkw()
{
    return simultaneous(
        {"rdkw", "RDKW", "ĝ = (y⁺ − y⁻)/(2c) · d, with d = r/ρ² and ρ² the mean of rᵢ²"},
        MoveRule::Parallel);
}

/// Xiong, Wang and Fu (2002)
AlgorithmKind generalForm()
{
    return simultaneous(
        {"general", "General", "ĝ = (y⁺ − y⁻)/(2c) · d, with r and d from two tables of your own"},
        MoveRule::OwnTable);
}

} // namespace perturblab
