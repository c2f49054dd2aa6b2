#include "core/io/tuning_report.h"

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

std::string verdictOnTuning(const TunedMethod& method)
{
    if (!std::isfinite(method.after))
        return std::isfinite(method.before) ? "worse: some runs now diverge"
                                            : "some runs still diverge";
    if (!std::isfinite(method.before))
        return "no run diverges now";
    if (method.gain.low > 0)
        return changeOfError(method.before, method.after);
    if (method.gain.high < 0)
        return "worse: " + changeOfError(method.before, method.after);
    return method.after > method.before   ? "higher, but that could be chance"
           : method.after < method.before ? "lower, but that could be chance"
                                          : "no change";
}

} // namespace

std::string tuningReport(const std::vector<TunedMethod>& tuned)
{
    std::vector<std::string> lines{"Mean final error, on seeds that the search never saw:\n"};
    for (const TunedMethod& method : tuned)
        lines.push_back(method.name + ":  " + prettyText(method.before) +
                        (method.improved
                             ? " → " + prettyText(method.after) + ", " + verdictOnTuning(method)
                             : "; no better gains were found"));
    return joined(lines, "\n");
}

} // namespace perturblab
