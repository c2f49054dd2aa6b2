#include "ui/controls/tuning_report.h"

#include "ui/base/strings.h"

#include <QStringList>

namespace perturblab::ui {
namespace {

/// How far apart two errors are, as a change from `before`. A loss may be 0 or below, and then a
/// ratio means nothing.
QString changeOfError(double before, double after)
{
    const QString direction = after < before ? "lower" : "higher";
    const double factor = std::max(before, after) / std::min(before, after);
    if (before <= 0 || after <= 0 || !std::isfinite(factor))
        return direction + " by " + prettyNumber(std::abs(after - before));
    if (factor < 1.1)
        return prettyNumber(100 * std::abs(after / before - 1), 2) + " % " + direction;
    return prettyNumber(factor) + " times " + direction;
}

QString verdictOnTuning(const TunedMethod& method)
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

QString tuningReport(const std::vector<TunedMethod>& tuned)
{
    QStringList lines{"Mean final error, on seeds that the search never saw:\n"};
    for (const TunedMethod& method : tuned)
        lines << toQt(method.name) + ":  " + prettyNumber(method.before) +
                     (method.improved
                          ? " → " + prettyNumber(method.after) + ", " + verdictOnTuning(method)
                          : "; no better gains were found");
    return lines.join('\n');
}

} // namespace perturblab::ui
