#include "core/analysis/final_errors.h"

namespace perturblab {
namespace {

Vector finalErrorsOf(const Snapshot& finished, std::size_t method)
{
    const Finals& finals = *finished.methods[method].finals;
    if (finished.plan->score() == Score::Nmse)
        return finals.nmse;
    Vector gaps = finals.loss;
    for (double& gap : gaps)
        gap -= finished.plan->truth->minimum;
    return gaps;
}

} // namespace

std::vector<ErrorStrip> errorStrips(const Snapshot& finished)
{
    const Score score = finished.plan->score();
    std::vector<ErrorStrip> strips(finished.methods.size());
    for (std::size_t method = 0; method < strips.size(); ++method) {
        const Vector errors = finalErrorsOf(finished, method);
        const Checkpoint& last = finished.methods[method].curve.back();
        ErrorStrip& strip = strips[method];
        strip.first.assign(errors.begin(),
                           errors.begin() + std::min<std::ptrdiff_t>(std::ssize(errors), 400));
        if (!errors.empty())
            strip.spread = score == Score::Nmse ? last.nmse : last.gap;
        for (const double error : errors)
            if (std::abs(error) < 1e300 && (score == Score::Loss || error > 1e-300))
                strip.extremes = {std::fmin(strip.extremes.low, error),
                                  std::fmax(strip.extremes.high, error)};
    }
    return strips;
}

Comparison compareMethods(const Snapshot& finished, std::size_t first, std::size_t second)
{
    const PairedChange change =
        pairedChange(finalErrorsOf(finished, first), finalErrorsOf(finished, second));
    if (change.secondIsHigher())
        return compareMethods(finished, second, first);
    const Summary& one = finished.summaries[first];
    const Summary& other = finished.summaries[second];
    const bool hasWayToGo =
        finished.plan->score() == Score::Nmse && !finished.plan->truth->startsAtOptimum;
    return {first,
            second,
            change,
            one.diverged,
            other.diverged,
            hasWayToGo && std::min(one.nmse.median, other.nmse.median) > 0.5,
            hasWayToGo && std::max(one.nmse.mean, other.nmse.mean) > 1};
}

} // namespace perturblab
