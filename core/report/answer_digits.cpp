#include "core/report/answer_digits.h"

#include "core/base/text.h"
#include "core/problem/kinds.h"
#include "core/problem/names.h"

#include <algorithm>

namespace perturblab {
namespace {

/// The number down to the first digit of `resolution`, with at most ten digits.
std::string textDownTo(double number, double resolution)
{
    if (number == 0 || !std::isfinite(number))
        return exactText(number);
    const double place = std::floor(std::log10(resolution));
    const double rounded = std::round(number / std::pow(10, place)) * std::pow(10, place);
    if (rounded == 0)
        return "0";
    const double digits = std::floor(std::log10(std::abs(number))) - place + 1;
    return roundedText(digits < 1 ? rounded : number,
                       static_cast<int>(std::clamp(digits, 1.0, 10.0)));
}

/// The range of variable i over the last tenth of the search, or back to its last move.
double recentMovement(const RunRecord& record, std::size_t i)
{
    Range range{record.answer[i], record.answer[i]};
    for (auto mark = record.marks.rbegin(); mark != record.marks.rend(); ++mark) {
        range = {std::min(range.low, mark->x[i]), std::max(range.high, mark->x[i])};
        if (10 * mark->measurements < 9 * std::ssize(record.values) && range.high > range.low)
            break;
    }
    return range.high - range.low;
}

} // namespace

std::string estimateDigits(double number, const LossEstimate& estimate)
{
    const double halfWidth =
        std::min(estimate.interval.high - estimate.value, estimate.value - estimate.interval.low);
    const double width = estimate.interval.high - estimate.interval.low;
    if (std::isnan(width))
        return roundedText(number, 3);
    // An interval that is narrower than this holds nothing but the rounding of the values.
    if (width <= 1e-10 * std::abs(estimate.value))
        return roundedText(number, 6);
    return textDownTo(number, (halfWidth > 1e-3 * width ? halfWidth : width) / 10);
}

std::string settingDigits(const Problem& problem, const RunRecord& record, std::size_t i)
{
    const double exact = record.answer[i];
    const Range bounds{lowerOf(problem)[i], upperOf(problem)[i]};
    const double movement = recentMovement(record, i);
    if (movement == 0 || record.rejected || exact == bounds.low || exact == bounds.high ||
        record.source == EstimateSource::BestValue || kindOf(problem, i) == VariableKind::Integer)
        return exactText(exact);
    // A search that has come to rest is not thereby precise. A log variable counts by its ratio.
    const double journey =
        kindOf(problem, i) == VariableKind::Log ? exact : std::abs(exact - record.start()[i]);
    const double finest = journey * (record.isDeterministic ? 1e-6 : 1e-3);
    // A program may fail on its bound, so the rounded value must stay clear of it.
    const double room = std::min(exact - bounds.low, bounds.high - exact);
    return textDownTo(exact, std::min(std::max(movement / 30, finest), room / 3));
}

std::string roundedSettings(const Problem& problem, const RunRecord& record,
                            std::string_view separator)
{
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < record.answer.size(); ++i)
        parts.push_back(concat(variableName(problem, i), " = ", settingDigits(problem, record, i)));
    return joined(parts, separator);
}

} // namespace perturblab
