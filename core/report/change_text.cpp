#include "core/report/change_text.h"

#include "core/base/pretty_text.h"
#include "core/base/text.h"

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
        return concat(direction, " beyond any ratio, since one of the two errors is 0 or ∞");
    if (std::abs(change.median - 1) < 0.1)
        return textWith([](double ratio) { return 100 * std::abs(ratio - 1); }, "",
                        concat(" % ", direction));
    return textWith([isLower](double ratio) { return isLower ? 1 / ratio : ratio; }, "",
                    concat(" times ", direction));
}

} // namespace perturblab
