#include "core/program/recheck.h"

#include <map>

namespace perturblab {
namespace {

/// Another processor may round differently, and a spreadsheet may have kept only ten digits.
bool isSameValue(double first, double second)
{
    return std::abs(first - second) <= 1e-9 * std::abs(first) ||
           (std::isnan(first) && std::isnan(second));
}

/// Wins or counts agree by chance. So a value proves nothing if it fills a tenth of the log, or if
/// it is one of a few that do. A value that came one request late is always in the log.
bool mayBeChance(double value, bool isNext, const std::vector<Measurement>& all)
{
    std::map<double, std::size_t> counts;
    for (const Measurement& logged : all)
        ++counts[logged.value];
    const std::size_t count = std::isnan(value) || !counts.contains(value) ? 0 : counts.at(value);
    return (count >= 3 && 10 * count >= all.size()) ||
           (count > 0 && !isNext && 2 * counts.size() <= all.size());
}

} // namespace

Recheck recheck(const std::vector<Measurement>& answers, const std::vector<Measurement>& all,
                const std::function<double(const Measurement&)>& measure)
{
    // After a stray line, every value belongs to the request before. That shows only where two in a
    // row differ. The very last is taken again too, since it may be the stray line itself.
    std::vector<std::size_t> probes{answers.size() - 1};
    for (std::size_t k = answers.size() - 1; k > 0 && probes.size() == 1; --k)
        if (!isSameValue(answers[k - 1].value, answers[k].value))
            probes.insert(probes.begin(), k - 1);
    for (const std::size_t k : probes) {
        const double fresh = measure(answers[k]);
        if (isSameValue(answers[k].value, fresh))
            continue;
        const bool isNext = k + 1 < answers.size() && isSameValue(answers[k + 1].value, fresh);
        if ((k == probes[0] && !isSameValue(fresh, measure(answers[k]))) ||
            mayBeChance(fresh, isNext, all))
            return {Recheck::Finding::NotRepeatable};
        return {isNext ? Recheck::Finding::OutOfStep : Recheck::Finding::Differs, answers[k],
                fresh};
    }
    return {};
}

} // namespace perturblab
