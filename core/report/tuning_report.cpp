#include "core/report/tuning_report.h"

#include "core/base/pretty_text.h"
#include "core/base/text.h"

namespace perturblab {
namespace {

/// How far apart two errors are, as a change from `before`. A loss may be 0 or below, and then a
/// ratio means nothing.
std::string changeOfError(double before, double after)
{
    const std::string direction = after < before ? "lower" : "higher";
    const double factor = std::max(before, after) / std::min(before, after);
    if (before <= 0 || after <= 0 || !std::isfinite(factor))
        return direction + " by " + prettyText(std::abs(after - before));
    if (factor < 1.1)
        return prettyText(100 * std::abs(after / before - 1), 2) + " % " + direction;
    return prettyText(factor) + " times " + direction;
}

std::string verdictOnTuning(const BeforeAndAfter& errors)
{
    if (!std::isfinite(errors.after))
        return std::isfinite(errors.before) ? "worse: some runs now diverge"
                                            : "some runs still diverge";
    if (!std::isfinite(errors.before))
        return "no run diverges now";
    if (errors.gain.low > 0)
        return changeOfError(errors.before, errors.after);
    if (errors.gain.high < 0)
        return "worse: " + changeOfError(errors.before, errors.after);
    return errors.after > errors.before   ? "higher, but that could be chance"
           : errors.after < errors.before ? "lower, but that could be chance"
                                          : "no change";
}

std::string comparisonText(const BeforeAndAfter& errors, bool improved)
{
    return prettyText(errors.before) +
           (improved ? concat(" → ", prettyText(errors.after), ", ", verdictOnTuning(errors)) : "");
}

std::string foundGains(const Schedule& schedule)
{
    std::vector<std::string> parts;
    for (const GainKey& key : gainKeys())
        parts.push_back(concat(key.parameter.key, " = ", roundedText(schedule.*key.value)));
    return joined(parts, ", ");
}

} // namespace

std::string tuningReport(const std::vector<TunedMethod>& tuned)
{
    std::string text = "Mean final error, on seeds that the search did not use:";
    for (const TunedMethod& method : tuned) {
        text +=
            concat("\n\n", method.name, ":  ", comparisonText(method.asSearched, method.improved),
                   method.improved ? "" : "; no better gains were found",
                   "\n    From other starts:  ", comparisonText(method.elsewhere, method.improved));
        if (!method.improved)
            continue;
        text += concat("\n    ", foundGains(method.schedule), "\n    ",
                       method.atEdge.empty()
                           ? "The search ended inside its limits."
                           : concat("The search ended at its limit for ",
                                    joined(method.atEdge, " and "), "; c may be up to ",
                                    roundedText(method.mostC), "."));
    }
    return text;
}

} // namespace perturblab
