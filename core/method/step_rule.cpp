#include "core/method/step_rule.h"

namespace perturblab {
namespace {

/// (n + 1 + offset)^α
class StandardSteps final : public StepRule {
public:
    StandardSteps(const MethodConfig& config, const Cohort& cohort)
        : schedule_(config.schedule), divisors_(cohort.packs())
    {
    }

    const Packs& divisors(double n, const ScaledBlock& /*estimate*/) override
    {
        const double divisor = schedule_.stepDivisor(n);
        forEachPack(divisors_.size(),
                    [this, divisor](std::size_t k) { divisors_[k] = broadcast(divisor); });
        return divisors_;
    }

private:
    Schedule schedule_;
    Packs divisors_;
};

/// After Kesten (1958), whose rule is for one variable: n is replaced by the number of k ≤ n with
/// ĝₖᵀĝₖ₋₁ < 0.
class KestenSteps final : public StepRule {
public:
    KestenSteps(const MethodConfig& config, const Cohort& cohort)
        : schedule_(config.schedule), previous_(cohort.packs(), config.domain->dimension),
          reversals_(cohort.packs()), divisors_(cohort.packs(), broadcast(schedule_.stepDivisor(0)))
    {
    }

    const Packs& divisors(double /*n*/, const ScaledBlock& estimate) override
    {
        forEachPack(divisors_.size(), [&](std::size_t k) {
            const PackRow previous = previous_[k];
            Pack agreement{};
            for (std::size_t i = 0; i < previous.size(); ++i) {
                const Pack g = estimate.size[k] * estimate.along[k][i];
                agreement += g * previous[i];
                previous[i] = g;
            }
            for (std::size_t lane = 0; lane < lanes; ++lane) {
                if (agreement[lane] < 0) {
                    reversals_[k][lane] += 1;
                    divisors_[k][lane] = schedule_.stepDivisor(reversals_[k][lane]);
                }
            }
        });
        return divisors_;
    }

private:
    Schedule schedule_;
    Block previous_;
    Packs reversals_;
    Packs divisors_;
};

} // namespace

const std::vector<StepKind>& stepCatalogue()
{
    static const std::vector<StepKind> catalogue{
        {{"standard", "Standard", "aₙ shrinks with every step"},
         0,
         makeAs<StepRule, StandardSteps>},
        {{"kesten", "Kesten", "aₙ shrinks only when the estimate turns back: ĝₙᵀĝₙ₋₁ < 0"},
         1,
         makeAs<StepRule, KestenSteps>}};
    return catalogue;
}

const StepKind& stepRuleOf(const Method& method)
{
    return lookUp(stepCatalogue(), method.step, "step");
}

} // namespace perturblab
