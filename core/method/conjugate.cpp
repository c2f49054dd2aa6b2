#include "core/method/conjugate.h"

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

} // namespace

DirectionKind conjugateIfDescending()
{
    return conjugateKind<Criterion::Descending>(
        {"frame-descent", "Frame, descent",
         "Takes s = −ĝ + βsₙ₋₁ if sᵀĝ ≤ −0.1‖ĝ‖² and ‖s‖ ≤ κ‖ĝ‖. The frame is Xu and Dai's; this "
         "criterion is Perturblab's own, and a heuristic"});
}

DirectionKind conjugateIfNear()
{
    return conjugateKind<Criterion::Near>(
        {"frame-vanishing", "Frame, vanishing",
         "Takes s = −ĝ + βsₙ₋₁ if ‖s + ĝ‖ ≤ κ/(n + 1)^¼. The frame is Xu and Dai's; this criterion "
         "is Perturblab's own"});
}

const std::vector<ConjugateKind>& conjugateCatalogue()
{
    static const std::vector<ConjugateKind> catalogue{
        {{"polak-ribiere", "Polak–Ribière", "β = max(0, ĝₙᵀ(ĝₙ − ĝₙ₋₁))/‖ĝₙ₋₁‖²"}, true},
        {{"fletcher-reeves", "Fletcher–Reeves", "β = ‖ĝₙ‖²/‖ĝₙ₋₁‖²"}, false}};
    return catalogue;
}

} // namespace perturblab
