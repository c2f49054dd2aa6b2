#include "core/method/direction_rule.h"

namespace perturblab {
namespace {

enum class Criterion : std::uint8_t { Descending, Near };

Parameter kappaParameter(Criterion criterion)
{
    return {.key = "kappa",
            .label = "Limit κ",
            .summary = "How far the candidate direction may stray from −ĝ",
            .byDefault = criterion == Criterion::Descending ? 10.0 : 1.0,
            .accepted = {0, infinity},
            .slider = {0.01, 100},
            .scale = Scale::Logarithmic,
            .aboveLow = true};
}

/// After Xu and Dai (2008): the candidate s = −ĝₙ + βsₙ₋₁ is taken if a criterion accepts it, and
/// otherwise −ĝₙ. The two criteria are this project's own.
class ConjugateDirection final : public DirectionRule {
public:
    ConjugateDirection(const MethodConfig& config, const Cohort& cohort, Criterion criterion)
        : criterion_(criterion),
          subtractsPrevious_(
              lookUp(conjugateCatalogue(), config.method.conjugate, "conjugate").subtractsPrevious),
          kappa_(kappaParameter(criterion).valueIn(config.method.parameters)),
          estimate_(cohort.packs(), config.domain->dimension),
          ascent_(cohort, config.domain->dimension), switches_(cohort.packs())
    {
    }

    ScaledBlock ascent(double n, const ScaledBlock& estimate) override
    {
        const double nearSquare = kappa_ * kappa_ / std::sqrt(n + 1);
        forEachPack(estimate_.packs(), [&](std::size_t k) {
            const PackRow g = estimate_[k];
            const PackRow u = ascent_.block[k];
            const Pack previousSquare = dot(g, g);
            Pack agreement{};
            for (std::size_t i = 0; i < g.size(); ++i) {
                const Pack fresh = estimate.size[k] * estimate.along[k][i];
                agreement += fresh * g[i];
                g[i] = fresh;
            }
            const Pack square = dot(g, g);
            const Pack beta = (subtractsPrevious_ ? square - agreement : square) / previousSquare;
            const Pack deviationSquare = beta * beta * dot(u, u);
            for (std::size_t i = 0; i < g.size(); ++i)
                u[i] = g[i] + beta * u[i];
            // Where β is undefined, as at n = 0, the candidate is not finite and every test fails.
            const Mask accepted =
                criterion_ == Criterion::Descending
                    ? (dot(u, g) >= 0.1 * square) & (dot(u, u) <= kappa_ * kappa_ * square)
                    : deviationSquare <= nearSquare;
            const Mask taken = accepted & (beta > 0);
            for (std::size_t i = 0; i < g.size(); ++i)
                u[i] = taken ? u[i] : g[i];
            switches_[k] += taken ? broadcast(1) : Pack{};
        });
        return ascent_.scaled();
    }

    std::int64_t switches(std::size_t replication) const override
    {
        return std::llround(laneOf(switches_, replication));
    }

private:
    Criterion criterion_;
    bool subtractsPrevious_;
    double kappa_;
    Block estimate_;
    PlainBlock ascent_;
    Packs switches_;
};

template <Criterion Accepts>
DirectionKind conjugateKind(Entry entry)
{
    entry.parameters = {kappaParameter(Accepts)};
    return {
        .entry = std::move(entry),
        .vectorsKept = 2,
        .takesConjugate = true,
        // A conjugate direction is up to a few times longer than ĝ.
        .firstStep = [](double alongEstimate, double) { return alongEstimate / 4; },
        .make = [](const MethodConfig& config, const Cohort& cohort) -> Polymorphic<DirectionRule> {
            return ConjugateDirection(config, cohort, Accepts);
        }};
}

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

/// Polyak's heavy ball (1964), as a weighted mean of the estimates so that `a` keeps its meaning.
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

/// Kingma and Ba (2015), without their ε, which would give the loss a unit.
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

const std::vector<DirectionKind>& directionCatalogue()
{
    static const std::vector<DirectionKind> catalogue{
        {.entry = {"gradient", "Gradient", "s = −ĝ"},
         .make = [](const MethodConfig&, const Cohort&) -> Polymorphic<DirectionRule> {
             return DirectionRule();
         }},
        conjugateKind<Criterion::Descending>(
            {"frame-descent", "Frame, descent",
             "Takes s = −ĝ + βsₙ₋₁ if sᵀĝ ≤ −0.1‖ĝ‖² and ‖s‖ ≤ κ‖ĝ‖. The frame is Xu and Dai's; "
             "this criterion is Perturblab's own, and a heuristic"}),
        conjugateKind<Criterion::Near>(
            {"frame-vanishing", "Frame, vanishing",
             "Takes s = −ĝ + βsₙ₋₁ if ‖s + ĝ‖ ≤ κ/(n + 1)^¼. The frame is Xu and Dai's; this "
             "criterion is Perturblab's own"}),
        {.entry = {"momentum", "Momentum", "s = −m, with m ← βm + (1 − β)ĝ", {meanMemory()}},
         .vectorsKept = 1,
         .make = makeAs<DirectionRule, Momentum>},
        {.entry = {"adam",
                   "Adam",
                   "sᵢ = −mᵢ/√vᵢ, with m and v running means of ĝ and ĝ². Here a is a distance",
                   {meanMemory(), squareMemory()}},
         .vectorsKept = 3,
         .ignoresSize = true,
         .firstStep = [](double, double reach) { return reach; },
         .make = makeAs<DirectionRule, Adam>},
    };
    return catalogue;
}

const DirectionKind& directionRuleOf(const Method& method)
{
    return lookUp(directionCatalogue(), method.direction, "direction");
}

const std::vector<ConjugateKind>& conjugateCatalogue()
{
    static const std::vector<ConjugateKind> catalogue{
        {{"polak-ribiere", "Polak–Ribière", "β = max(0, ĝₙᵀ(ĝₙ − ĝₙ₋₁))/‖ĝₙ₋₁‖²"}, true},
        {{"fletcher-reeves", "Fletcher–Reeves", "β = ‖ĝₙ‖²/‖ĝₙ₋₁‖²"}, false}};
    return catalogue;
}

} // namespace perturblab
