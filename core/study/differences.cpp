#include "core/study/differences.h"

namespace perturblab {
namespace {

std::size_t pairsIn(const StudySnapshot& snapshot)
{
    return snapshot.study.methods.size() * (snapshot.study.methods.size() - 1) / 2;
}

std::string listInWords(std::vector<std::string> names)
{
    const std::string last = names.back();
    names.pop_back();
    return names.empty() ? last : concat(joined(names, ", "), " and ", last);
}

} // namespace

ScoreDifference differenceOf(const StudySnapshot& snapshot, std::size_t method, std::size_t other)
{
    Vector differences =
        plusScaled(scoresByGroup(snapshot, method), -1, scoresByGroup(snapshot, other));
    const auto count = static_cast<double>(differences.size());
    const Statistics spread = statisticsOf(differences);
    if (count < 2)
        return {spread.mean, {-1, 1}};
    const auto intervalAt = [&](double risk) -> Interval {
        if (spread.sd > 1e-12) {
            const double halfWidth =
                studentQuantile(1 - risk / 2, count - 1) * spread.sd / std::sqrt(count);
            return {std::max(spread.mean - halfWidth, -1.0),
                    std::min(spread.mean + halfWidth, 1.0)};
        }
        // Differences that all agree do not prove that there are no others. This share of other
        // problems could have been missed, and they might differ by anything.
        const double unseen = 1 - std::pow(risk / 2, 1 / count);
        return {std::lerp(spread.mean, -1.0, unseen), std::lerp(spread.mean, 1.0, unseen)};
    };
    // By Bonferroni's rule, the chance of any false claim is then 5 % at most.
    const Interval strict = intervalAt(0.05 / static_cast<double>(pairsIn(snapshot)));
    return {spread.mean, intervalAt(0.05), strict.low > 0 || strict.high < 0};
}

std::string verdictOn(const StudySnapshot& snapshot)
{
    const std::vector<Method>& methods = snapshot.study.methods;
    const std::size_t pairs = pairsIn(snapshot);
    if (pairs == 0)
        return "";
    const std::vector<std::size_t> ranking = rankingOf(scoresOf(snapshot));
    // Methods that are ahead of just the same others are named together.
    std::vector<std::pair<std::vector<std::string>, std::vector<std::string>>> claims;
    std::size_t clearPairs = 0;
    for (std::size_t i = 0; i < ranking.size(); ++i) {
        std::vector<std::string> behind;
        for (const std::size_t other : std::span(ranking).subspan(i + 1))
            if (differenceOf(snapshot, ranking[i], other).isClear)
                behind.push_back(methods[other].name);
        clearPairs += behind.size();
        if (!claims.empty() && claims.back().second == behind)
            claims.back().first.push_back(methods[ranking[i]].name);
        else if (!behind.empty())
            claims.push_back({{methods[ranking[i]].name}, behind});
    }
    std::vector<std::string> clauses;
    clauses.reserve(claims.size());
    for (const auto& [ahead, behind] : claims)
        clauses.push_back(concat(listInWords(ahead), ahead.size() == 1 ? " is" : " are",
                                 " clearly ahead of ",
                                 behind.size() > 2 && ahead.size() + behind.size() == methods.size()
                                     ? "all the others"
                                     : listInWords(behind)));
    return concat(
        snapshot.problems.size() == snapshot.variants() ? "Paired by run" : "Paired by problem",
        pairs > 1 ? concat(", and allowing for ", pairs, " pairs") : "", ": ",
        clauses.empty() ? "no method is clearly ahead of another" : joined(clauses, "; "), ".",
        clearPairs > 0 && clearPairs < pairs ? " Any other difference could be chance." : "");
}

} // namespace perturblab
