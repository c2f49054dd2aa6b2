#include "core/theory/noise_conditions.h"

#include "core/base/parallel.h"

namespace perturblab {
namespace {

constexpr std::size_t startsTried = 300;

/// The largest ‖Σ aᵢuᵢ‖ from step n while Σ aᵢ ≤ horizon; NaN if the run or one step is too short.
double largestExcursion(const Matrix& terms, VectorView a, std::size_t n, double horizon)
{
    Vector sum(terms.columns);
    double largest = undefined;
    for (double time = 0; n < a.size(); ++n) {
        time += a[n];
        if (time > horizon)
            return largest;
        addScaled(sum, 1, terms.row(n));
        largest = std::fmax(largest, norm(sum));
    }
    return undefined;
}

Curve excursions(const Matrix& terms, VectorView a, std::size_t from, double horizon,
                 const std::stop_token& stop)
{
    Curve curve;
    for (std::size_t n = from; n < a.size(); n += 1 + std::min(n / 20, a.size() / startsTried)) {
        throwIfStopped(stop);
        if (const double largest = largestExcursion(terms, a, n, horizon); !std::isnan(largest)) {
            curve.x.push_back(static_cast<double>(n));
            curve.y.push_back(largest);
        }
    }
    return curve;
}

} // namespace

const std::vector<Entry>& noiseConditionCatalogue()
{
    static const std::vector<Entry> catalogue{
        {"kushner-clark", "Kushner–Clark",
         "The largest ‖Σ aᵢuᵢ‖ from step n on, while Σ aᵢ ≤ T, should fall to 0."},
        {"chen", "Chen",
         "The largest late ‖Σ aᵢuᵢ‖ over T should be small for every T, and in a longer run "
         "smaller still."},
        {"kulkarni-horn", "Kulkarni–Horn",
         "Intervals on which ‖Σ aᵢuᵢ‖ ≥ αΣ aᵢ + β should stop occurring."},
        {"decomposition", "Decomposition",
         "If the partial sums Σ aᵢuᵢ settle, the condition holds."},
        {"weighted-average", "Weighted average", "ūₙ = (1 − aₙ)ūₙ₋₁ + aₙuₙ should fall to 0."}};
    return catalogue;
}

NoiseEvidence noiseEvidenceOf(const Matrix& terms, VectorView a, double horizon,
                              const std::stop_token& stop)
{
    NoiseEvidence evidence;
    const auto add = [&](NoiseCondition condition, double x, double y) {
        evidence.curves[condition].x.push_back(x);
        evidence.curves[condition].y.push_back(y);
    };
    evidence.curves[KushnerClark] = excursions(terms, a, 0, horizon, stop);
    for (int halvings = 7; halvings >= 0; --halvings) {
        const double shorter = std::ldexp(horizon, -halvings);
        const Vector late = excursions(terms, a, a.size() / 2, shorter, stop).y;
        if (!late.empty())
            add(Chen, shorter, std::ranges::max(late) / shorter);
    }

    const std::size_t early = (a.size() + 9) / 10;
    for (std::size_t n = 0; n < early; ++n)
        evidence.alpha += norm(terms.row(n)) / a[n] / static_cast<double>(20 * early);
    evidence.beta = evidence.alpha * horizon;

    Vector total(terms.columns);
    Vector average(terms.columns);
    Vector interval(terms.columns);
    double time = 0;
    double intervals = 0;
    for (std::size_t n = 0; n < a.size(); ++n) {
        const auto x = static_cast<double>(n);
        addScaled(total, 1, terms.row(n));
        add(Decomposition, x, norm(total));
        if (a[n] < 1) {
            average = plusScaled(terms.row(n), 1 - a[n], average);
            add(WeightedAverage, x, norm(average));
        }
        // As in a CUSUM test, an interval starts afresh when it has met the bound or fallen behind.
        addScaled(interval, 1, terms.row(n));
        time += a[n];
        const double excess = norm(interval) - evidence.alpha * time;
        intervals += excess > 0 && excess >= evidence.beta ? 1 : 0;
        if (excess >= evidence.beta || excess <= 0) {
            std::ranges::fill(interval, 0);
            time = 0;
        }
        add(KulkarniHorn, x, intervals);
    }
    return evidence;
}

} // namespace perturblab
