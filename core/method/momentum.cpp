#include "core/method/momentum.h"

namespace perturblab {
namespace {

Parameter memoryParameter(std::string key, std::string label, std::string summary, double byDefault)
{
    return {.key = std::move(key),
            .label = std::move(label),
            .summary = std::move(summary),
            .byDefault = byDefault,
            .accepted = {0, 0.999999},
            .slider = {0, 0.999}};
}

Parameter meanMemory()
{
    return memoryParameter("beta", "Memory β", "The weight of the past in the mean of ĝ", 0.9);
}

Parameter squareMemory()
{
    return memoryParameter("beta2", "Memory β₂", "The weight of the past in the mean of ĝ²", 0.999);
}

class Momentum final : public DirectionRule {
public:
    Momentum(const MethodConfig& config, const Cohort& cohort)
        : beta_(meanMemory().valueIn(config.method.parameters)),
          mean_(cohort, config.domain->dimension)
    {
    }

    ScaledBlock ascent(double /*n*/, const ScaledBlock& estimate) override
    {
        forEachPack(estimate.size.size(), [&, beta = beta_](std::size_t k) {
            const PackRow m = mean_.block[k];
            for (std::size_t i = 0; i < m.size(); ++i)
                m[i] = beta * m[i] + (1 - beta) * (estimate.size[k] * estimate.along[k][i]);
        });
        return mean_.scaled();
    }

private:
    double beta_;
    PlainBlock mean_;
};

class Adam final : public DirectionRule {
public:
    Adam(const MethodConfig& config, const Cohort& cohort)
        : mean_(config, cohort), beta_(meanMemory().valueIn(config.method.parameters)),
          beta2_(squareMemory().valueIn(config.method.parameters)),
          squares_(cohort.packs(), config.domain->dimension),
          ascent_(cohort, config.domain->dimension)
    {
    }

    ScaledBlock ascent(double n, const ScaledBlock& estimate) override
    {
        const Block& mean = mean_.ascent(n, estimate).along;
        // Both means begin at 0. This factor removes the resulting bias.
        const double correction =
            std::sqrt(1 - std::pow(beta2_, n + 1)) / (1 - std::pow(beta_, n + 1));
        forEachPack(squares_.packs(), [&, correction, beta2 = beta2_](std::size_t k) {
            const PackRow v = squares_[k];
            for (std::size_t i = 0; i < v.size(); ++i) {
                const Pack g = estimate.size[k] * estimate.along[k][i];
                v[i] = beta2 * v[i] + (1 - beta2) * (g * g);
                ascent_.block[k][i] =
                    v[i] == 0 ? Pack{} : correction * mean[k][i] / squareRoot(v[i]);
            }
        });
        return ascent_.scaled();
    }

private:
    Momentum mean_;
    double beta_;
    double beta2_;
    Block squares_;
    PlainBlock ascent_;
};

} // namespace

DirectionKind momentum()
{
    return {
        .entry = {"momentum", "Momentum", "s = −m, with m ← βm + (1 − β)ĝ", {meanMemory()}},
        .vectorsKept = 1,
        .make = [](const MethodConfig& config, const Cohort& cohort) -> Polymorphic<DirectionRule> {
            return Momentum(config, cohort);
        }};
}

DirectionKind adam()
{
    return {
        .entry = {"adam",
                  "Adam",
                  "sᵢ = −mᵢ/√vᵢ, with m and v running means of ĝ and ĝ². Here a is a distance",
                  {meanMemory(), squareMemory()}},
        .vectorsKept = 3,
        .ignoresSize = true,
        .firstStep = [](double, double reach) { return reach; },
        .make = [](const MethodConfig& config, const Cohort& cohort) -> Polymorphic<DirectionRule> {
            return Adam(config, cohort);
        }};
}

} // namespace perturblab
