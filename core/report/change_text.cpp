#include "core/report/change_text.h"

#include "core/base/pretty_text.h"
#include "core/base/text.h"
#include "core/outside/outside_runs.h"

namespace perturblab {

std::string changeText(const PairedChange& change)
{
    const bool isLower = change.secondIsLower();
    const char* direction = isLower ? "lower" : "higher";
    const Interval& interval = change.interval;
    const double nearEnd = isLower ? interval.high : interval.low;
    const double farEnd = isLower ? interval.low : interval.high;
    const auto textWith = [&](const auto& sizeOf, const std::string& before,
                              const std::string& after) {
        const auto number = [&](double value) {
            const double size = sizeOf(value);
            // A factor of 1.04 must not be rounded to 1.
            return size < 1.1 && size > 1 ? prettyText(size, 3)
                                          : prettyText(roundToDigits(size, 2));
        };
        return concat(before, number(change.median), after, " (", number(nearEnd), " to ",
                      number(farEnd), ")");
    };
    if (!change.isRatio)
        return textWith([](double gap) { return std::abs(gap); }, concat(direction, " by "), "");
    if (change.median == 0 || change.median == infinity)
        return concat(direction, ", with an error of 0 or ∞ on one side");
    if (std::abs(change.median - 1) < 0.1)
        return textWith([](double ratio) { return 100 * std::abs(ratio - 1); }, "",
                        concat(" % ", direction));
    return textWith([isLower](double ratio) { return isLower ? 1 / ratio : ratio; }, "",
                    concat(" times ", direction));
}

std::string comparisonText(const Plan& plan, const Comparison& comparison)
{
    const std::string& first = plan.experiment.methods[comparison.first].name;
    const std::string& second = plan.experiment.methods[comparison.second].name;
    const PairedChange& change = comparison.change;
    const std::size_t runs = plan.replications();
    const std::size_t fewerDiverged = std::min(comparison.firstDiverged, comparison.secondDiverged);
    const std::size_t moreDiverged = std::max(comparison.firstDiverged, comparison.secondDiverged);
    std::string caveat = comparison.someEndFarther && !comparison.neitherArrives
                             ? " But some runs ended farther from x* than they began: see the mean."
                             : "";
    if (moreDiverged > 0)
        caveat = concat(" Of ", runs, " runs, ", comparison.firstDiverged, " diverged under ",
                        first, " and ", comparison.secondDiverged, " under ", second, ".");

    for (const std::size_t method : {comparison.first, comparison.second})
        if (hasOnlyFailedRuns(plan.methods[method]))
            return concat("Every run of ", plan.experiment.methods[method].name,
                          " failed, so there is nothing to compare.");
    if (!std::isfinite(plan.truth->lossAtStart) && fewerDiverged == runs)
        return "No run could begin, so there is nothing to compare.";
    if (2 * fewerDiverged >= runs)
        return "Neither method works here." + caveat;
    if (!change.anyDiffer)
        return concat(first, " and ", second, " end with the same error in every run.", caveat);
    if (std::isnan(change.interval.low))
        return concat("Comparing ", first, " with ", second, " takes at least six runs.", caveat);
    if (!change.secondIsLower())
        return concat(comparison.neitherArrives ? "Neither method comes near x*. " : "",
                      "The difference between ", first, " and ", second,
                      " in a typical run could be chance.", caveat);
    if (2 * comparison.firstDiverged >= runs)
        return concat(second, " is better than ", first, ".", caveat);
    if (comparison.neitherArrives || !plan.hasOptimum())
        return concat(comparison.neitherArrives ? "Neither method comes near x*."
                                                : "There is no x* to judge by.",
                      " Against ", first, ", a typical run of ", second, " ends ",
                      changeText(change), ".", caveat);
    return concat(second, " is better than ", first, " in a typical run: it ends ",
                  changeText(change), ".", caveat);
}

} // namespace perturblab
