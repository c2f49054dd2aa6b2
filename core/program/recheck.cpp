#include "core/program/recheck.h"

#include <algorithm>

namespace perturblab {
namespace {

/// Another processor may round differently, and a spreadsheet may have kept only ten digits.
bool isSameValue(double first, double second)
{
    return std::abs(first - second) <= 1e-9 * std::abs(first) ||
           (std::isnan(first) && std::isnan(second));
}

/// Wins or counts agree by chance, so a value that fills a tenth of the log proves nothing.
bool isCommon(double value, const std::vector<Measurement>& all)
{
    const auto count = std::ranges::count(all, value, &Measurement::value);
    return count >= 3 && 10 * count >= std::ssize(all);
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
        if ((k == probes[0] && !isSameValue(fresh, measure(answers[k]))) || isCommon(fresh, all))
            return {Recheck::Finding::NotRepeatable};
        const bool isNext = k + 1 < answers.size() && isSameValue(answers[k + 1].value, fresh);
        return {isNext ? Recheck::Finding::OutOfStep : Recheck::Finding::Differs, answers[k],
                fresh};
    }
    return {};
}

} // namespace perturblab
