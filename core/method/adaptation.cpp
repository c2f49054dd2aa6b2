#include "core/method/adaptation.h"

namespace perturblab {
namespace {

Parameter kappaParameter(double byDefault)
{
    return {.key = "kappa",
            .label = "Limit κ",
            .summary = "How far the candidate direction may stray from −ĝ",
            .byDefault = byDefault,
            .accepted = {0, infinity},
            .slider = {0.01, 100},
            .scale = Scale::Logarithmic,
            .aboveLow = true};
}

} // namespace

const std::vector<Entry>& stepCatalogue()
{
    static const std::vector<Entry> catalogue{
        {"standard", "Standard", "aₙ shrinks with every step"},
        {"kesten", "Kesten", "aₙ shrinks only when the estimate turns back: ĝₙᵀĝₙ₋₁ < 0"}};
    return catalogue;
}

const std::vector<Entry>& directionCatalogue()
{
    static const std::vector<Entry> catalogue{
        {"gradient", "Gradient", "s = −ĝ"},
        {"frame-descent",
         "Frame, descent",
         "Takes s = −ĝ + βsₙ₋₁ if sᵀĝ ≤ −0.1‖ĝ‖² and ‖s‖ ≤ κ‖ĝ‖. The frame is Xu and Dai's; this "
         "criterion is Perturblab's own, and a heuristic",
         {kappaParameter(10)}},
        {"frame-vanishing",
         "Frame, vanishing",
         "Takes s = −ĝ + βsₙ₋₁ if ‖s + ĝ‖ ≤ κ/(n + 1)^¼. The frame is Xu and Dai's; this criterion "
         "is Perturblab's own",
         {kappaParameter(1)}}};
    return catalogue;
}

const std::vector<Entry>& conjugateCatalogue()
{
    static const std::vector<Entry> catalogue{
        {"polak-ribiere", "Polak–Ribière", "β = max(0, ĝₙᵀ(ĝₙ − ĝₙ₋₁))/‖ĝₙ₋₁‖²"},
        {"fletcher-reeves", "Fletcher–Reeves", "β = ‖ĝₙ‖²/‖ĝₙ₋₁‖²"}};
    return catalogue;
}

StepSizes::StepSizes(const Recipe& recipe, const Cohort& cohort)
    : schedule_(recipe.schedule),
      previous_(recipe.method.step == "kesten" ? cohort.packs() : 0, recipe.landscape->dimension),
      reversals_(previous_.packs()), sizes_(cohort.packs(), broadcast(schedule_.stepAt(0)))
{
}

const Packs& StepSizes::next(double n, const Block& estimate)
{
    if (previous_.packs() == 0) {
        const double a = schedule_.stepAt(n);
        forEachPack(sizes_.size(), [this, a](std::size_t k) { sizes_[k] = broadcast(a); });
        return sizes_;
    }
    forEachPack(sizes_.size(), [&](std::size_t k) {
        const Pack agreement = dot(estimate[k], previous_[k]);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            if (agreement[lane] < 0) {
                reversals_[k][lane] += 1;
                sizes_[k][lane] = schedule_.stepAt(reversals_[k][lane]);
            }
        }
    });
    previous_ = estimate;
    return sizes_;
}

Frame::Frame(const Recipe& recipe, const Cohort& cohort)
    : descent_(recipe.method.direction == "frame-descent"),
      polakRibiere_(recipe.method.conjugate == "polak-ribiere"),
      kappa_(lookUp(directionCatalogue(), recipe.method.direction, "direction")
                 .parameters.front()
                 .valueIn(recipe.method.parameters)),
      previous_(cohort.packs(), recipe.landscape->dimension), ascent_(previous_),
      switches_(cohort.packs())
{
}

const Block& Frame::next(double n, const Block& estimate)
{
    const double vanishingSquare = kappa_ * kappa_ / std::sqrt(n + 1);
    forEachPack(estimate.packs(), [&](std::size_t k) {
        const PackView g = estimate[k];
        const PackRow u = ascent_[k];
        const Pack square = dot(g, g);
        const Pack growth = polakRibiere_ ? square - dot(g, previous_[k]) : square;
        const Pack beta = growth / dot(previous_[k], previous_[k]);
        const Pack deviationSquare = beta * beta * dot(u, u);
        for (std::size_t i = 0; i < g.size(); ++i)
            u[i] = g[i] + beta * u[i];
        // Where β is undefined, as at n = 0, the candidate is not finite and every test fails.
        const Mask accepted =
            descent_ ? (dot(u, g) >= 0.1 * square) & (dot(u, u) <= kappa_ * kappa_ * square)
                     : deviationSquare <= vanishingSquare;
        const Mask taken = accepted & (beta > 0);
        for (std::size_t i = 0; i < g.size(); ++i)
            u[i] = taken ? u[i] : g[i];
        switches_[k] += taken ? broadcast(1) : Pack{};
    });
    previous_ = estimate;
    return ascent_;
}

} // namespace perturblab
