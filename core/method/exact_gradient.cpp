#include "core/method/algorithm.h"

#include "core/method/recursion.h"

namespace perturblab {
namespace {

class MeasuredGradient final : public Estimator {
public:
    MeasuredGradient(const MethodConfig& config, const Cohort& cohort)
        : estimate_(cohort, config.domain->dimension)
    {
    }

    void propose(const Block& x, const Packs& /*c*/, Round& round) override
    {
        round.openAt(x);
        round.gradient = &estimate_.block;
    }

    bool absorb(const Round& /*round*/, StepTrace* /*trace*/) override { return true; }
    ScaledBlock estimate() const override { return estimate_.scaled(); }

private:
    PlainBlock estimate_;
};

} // namespace

/// The recursion with a measured gradient, as a baseline for the methods that estimate it.
AlgorithmKind robbinsMonro()
{
    return {
        .entry = {"robbins-monro", "Robbins–Monro",
                  "ĝ = g + σz, counted as one measurement; at σ = 0 the ideal path"},
        .family = Family::ExactGradient,
        .measurements = [](std::int64_t, const Method&) -> std::int64_t { return 1; },
        .vectorsKept = [](const MethodConfig& config) { return vectorsOfRecursion(config) + 2; },
        .make = recursionWith<MeasuredGradient>};
}

} // namespace perturblab
