#include "core/report/answer_text.h"

#include "core/method/algorithm.h"
#include "core/problem/kinds.h"
#include "core/problem/names.h"
#include "core/problem/units.h"
#include "core/program/loss_estimate.h"
#include "core/report/answer_digits.h"

#include <set>

namespace perturblab {
namespace {

Vector valuesIn(const ValuesBySeed& bySeed)
{
    Vector values;
    for (const auto& [seed, value] : bySeed)
        values.push_back(value);
    return values;
}

/// The values of the search, and then the fresh ones at the answer and at the start.
Vector allValuesOf(const RunRecord& record)
{
    Vector values = record.values;
    std::ranges::copy(valuesIn(record.atAnswer), std::back_inserter(values));
    if (record.answer != record.start())
        std::ranges::copy(valuesIn(record.atStart), std::back_inserter(values));
    return values;
}

/// The worst value, if it looks like a program's stand-in for a failure, such as 1e10. It must
/// dwarf the other values, and be either a round million or more, or the same at different points.
std::optional<double> penaltyIn(const RunRecord& record, VectorView values, bool maximise)
{
    double worst = undefined;
    for (const double value : values)
        worst = maximise ? std::fmin(worst, value) : std::fmax(worst, value);
    Vector otherSizes;
    std::set<Vector> points;
    for (std::size_t k = 0; k < values.size(); ++k) {
        const VectorView x = k < record.points.rows ? record.points.row(k) : VectorView();
        if (values[k] == worst)
            points.emplace(x.begin(), x.end());
        else if (!std::isnan(values[k]))
            otherSizes.push_back(std::abs(values[k]));
    }
    const double size = std::abs(worst);
    if (otherSizes.empty() || size < 999 || size < 100 * quantile(otherSizes, 0.5))
        return std::nullopt;
    const bool isRound = size >= 1e6 && roundToDigits(size, 1) == size;
    return isRound || points.size() > 1 ? std::optional(worst) : std::nullopt;
}

/// Whether one measurement's noise, at the answer or the start, exceeds a third of the gain.
bool isNoiseLoud(const RunRecord& record, bool maximise)
{
    const double gain = improvementOf(record, maximise).value;
    return std::ranges::any_of(std::array{&record.atAnswer, &record.atStart},
                               [gain](const ValuesBySeed* bySeed) {
                                   Vector values = valuesIn(*bySeed);
                                   return 3 * statisticsOf(values).sd > std::abs(gain);
                               });
}

/// Reasons not to rely on an answer, as comment lines.
std::string warningsAbout(const RunRecord& record, const Problem& problem, const Method& method)
{
    const Vector values = allValuesOf(record);
    std::string warnings;
    if (const std::ptrdiff_t failed = failuresIn(values); failed > 0)
        warnings += concat("# ", failed, " of them gave no value, and are left out.\n");
    if (const std::optional<double> penalty = penaltyIn(record, values, problem.maximise))
        warnings +=
            concat("# ", std::ranges::count(values, *penalty), " of them gave exactly ", *penalty,
                   ". If that stands for a failure, print NaN instead:\n# a huge value "
                   "misleads the search and the estimate below.\n");
    if (values.size() >= 4 && std::ranges::count(values, values[0]) == std::ssize(values))
        warnings += "# The program gave the same value every time. Does it read the settings?\n";
    const bool robustCanRun = remedyAlgorithm().runsIn(problem.dimension);
    if (record.ending && !algorithmOf(method).isRemedy && robustCanRun) {
        if (record.answer == record.start())
            warnings += "# The method ended where it began. If the program is noisy, try robust.\n";
        else if (isNoiseLoud(record, problem.maximise))
            warnings += "# The noise is loud, so this method may have stopped far from the best "
                        "point. Try robust.\n";
    }
    std::vector<std::string> spanningDecades;
    for (const std::size_t i : variablesThatSuitLog(problem))
        spanningDecades.push_back(variableName(problem, i));
    if (!spanningDecades.empty())
        warnings += concat(
            "# The bounds of ", joined(spanningDecades, ", "),
            " span three decades or more.\n# Search on a log scale, with \"log\" in kinds.\n");
    else if (algorithmOf(method).takesGains() && !suggestedScale(problem).empty())
        warnings +=
            concat("# The variables differ 100-fold or more in size, but this method uses one "
                   "step size for all.\n# Give each a scale",
                   robustCanRun ? ", or use robust" : "", ".\n");
    return warnings;
}

/// Such as "1.23 (95 %: 1.2 to 1.26)", or the value alone if the interval adds nothing.
std::string withInterval(const LossEstimate& estimate)
{
    const std::string value = estimateDigits(estimate.value, estimate);
    const std::string low = estimateDigits(estimate.interval.low, estimate);
    const std::string high = estimateDigits(estimate.interval.high, estimate);
    return low == high ? value : concat(value, " (95 %: ", low, " to ", high, ")");
}

LossEstimate negated(const LossEstimate& estimate)
{
    return {-estimate.value, {-estimate.interval.high, -estimate.interval.low}};
}

/// "is better than OTHER by …", or what else the gain shows.
std::string verdictOn(const LossEstimate& gain, const std::string& other, bool isDeterministic)
{
    const bool hasCancelled = !isDeterministic && withInterval(gain).find('(') == std::string::npos;
    const char* end = hasCancelled ? ", on every seed that was tried." : ".";
    if (gain.interval.low > 0)
        return concat("is better than ", other, " by ", withInterval(gain), end);
    if (gain.interval.high < 0)
        return concat("is worse than ", other, " by ", withInterval(negated(gain)), end);
    if (gain.interval.low == 0 && gain.interval.high == 0)
        return concat("is just as good as ", other, ".");
    if (std::isnan(gain.interval.low))
        return concat(
            "cannot be compared with ", other,
            ": that takes two pairs of measurements that do not fail, and a budget of 40 or more.");
    return concat("is not clearly better than ", other, ": it gains ", withInterval(gain), ".");
}

std::string lossLines(const RunRecord& record, const Problem& problem)
{
    const bool maximise = problem.maximise;
    const std::string subject = concat("# The ", maximise ? "value" : "loss",
                                       record.rejected ? " at the start is " : " there is ");
    const LossEstimate& loss = record.estimate;
    if (record.source == EstimateSource::None)
        return concat(subject, "not confirmed.\n",
                      record.ending && !hasDiverged(*record.ending)
                          ? "# To confirm it, raise the budget.\n"
                          : "");
    if (std::isnan(loss.value))
        return subject + "not known.\n";
    if (record.source == EstimateSource::BestValue)
        return concat("# It measured ", roundedText(loss.value, 6),
                      " there. Under noise, the best value is partly luck.\n");
    const std::string estimate =
        record.isDeterministic
            ? concat(withInterval(loss), ". Repeated measurements showed no noise.")
            : concat("about ", withInterval(loss),
                     std::isnan(loss.interval.low) ? ", by a single measurement." : ".");
    std::string lines = concat(subject, estimate, "\n");
    if (record.hasSpikes)
        lines += "# The search has met rare spikes, which a few measurements often miss. The "
                 "interval allows for them.\n";
    if (record.rejected)
        return concat(lines, "# The search ended at ",
                      roundedSettings(problem, *record.rejected, ", "), ".\n# That point ",
                      verdictOn(improvementOf(*record.rejected, maximise), "the start",
                                record.isDeterministic),
                      " So keep the start:\n");
    if (record.answer == record.start())
        return lines;
    return concat(lines, "# The answer ",
                  verdictOn(improvementOf(record, maximise), "the start", record.isDeterministic),
                  "\n");
}

std::string nameOnOneLine(const Snapshot& snapshot, std::size_t method)
{
    return replaced(snapshot.plan->experiment.methods[method].name, "\n", " ");
}

/// With several replications it is the mean over them, so that the luck of the search counts too.
LossEstimate advantageOfMethod(const Snapshot& snapshot, std::size_t first, std::size_t second,
                               double risk)
{
    const auto& records = snapshot.measured->records;
    const auto advantageIn = [&](std::size_t k) {
        return advantageOf(*records[first][k], *records[second][k],
                           snapshot.plan->experiment.problem.maximise, risk);
    };
    if (records[first].size() == 1)
        return advantageIn(0);
    Vector gains;
    for (std::size_t k = 0; k < records[first].size(); ++k)
        gains.push_back(advantageIn(k).value);
    const Statistics spread = statisticsOf(gains);
    return {spread.mean, MeanIntervals(gains.size(), -infinity, risk)(spread)};
}

} // namespace

std::string answerText(const Snapshot& snapshot, std::size_t method, std::size_t replication)
{
    const Experiment& experiment = snapshot.plan->experiment;
    const RunRecord& record = *snapshot.measured->records[method][replication];
    std::string state = record.ending ? "" : ", so far";
    if (record.source == EstimateSource::BestValue)
        state = ": the best point in the log";
    if (record.ending && *record.ending != Ending::Budget)
        state = concat(", where it ended as ", nameOf(*record.ending));
    if (record.answer == record.start() && !record.rejected)
        state += "; this is still the starting point";
    // Two may be the repeats that test for noise, and one may be half of a pair.
    const bool hasEarlierAnswer =
        record.confirmations > std::ssize(record.atAnswer) + std::ssize(record.atStart) + 3;
    return concat("# ", nameOnOneLine(snapshot, method),
                  experiment.replications > 1 ? concat(", replication ", replication + 1) : "",
                  ", after ", record.values.size(), " measurements",
                  record.confirmations > 0
                      ? concat(" and ", record.confirmations, " to confirm",
                               hasEarlierAnswer ? " this and earlier answers" : "")
                      : "",
                  state, "\n",
                  warningsAbout(record.rejected ? *record.rejected : record, experiment.problem,
                                experiment.methods[method]),
                  lossLines(record, experiment.problem),
                  roundedSettings(experiment.problem, record, "\n"), "\n");
}

std::vector<std::string> comparisonsOfAnswers(const Snapshot& snapshot)
{
    const Experiment& experiment = snapshot.plan->experiment;
    std::multimap<double, std::size_t> ranking;
    for (std::size_t method = 0; method < snapshot.methods.size(); ++method) {
        double total = 0;
        for (const auto& record : snapshot.measured->records[method])
            total +=
                record->source == EstimateSource::Confirmed ? record->estimate.value : undefined;
        if (!std::isnan(total))
            ranking.emplace(experiment.problem.maximise ? -total : total, method);
    }
    if (ranking.size() < 2)
        return {};
    // The best is picked by the same measurements, so Bonferroni's rule allows for every pair.
    const double risk = 0.05 / (static_cast<double>(ranking.size() * (ranking.size() - 1)) / 2);
    const std::size_t best = ranking.begin()->second;
    std::vector<std::string> sentences;
    for (const auto& [total, other] : ranking)
        if (other != best)
            sentences.push_back(
                concat(experiment.replications > 1 ? "On average, the" : "On the same seeds, the",
                       " answer of ", nameOnOneLine(snapshot, best), " ",
                       verdictOn(advantageOfMethod(snapshot, best, other, risk),
                                 "that of " + nameOnOneLine(snapshot, other),
                                 snapshot.measured->records[best][0]->isDeterministic)));
    return sentences;
}

std::string allAnswersText(const Snapshot& snapshot)
{
    std::vector<std::string> paragraphs;
    for (std::size_t method = 0; method < snapshot.methods.size(); ++method)
        for (std::size_t k = 0; k < snapshot.plan->replications(); ++k)
            paragraphs.push_back(answerText(snapshot, method, k));
    if (const std::vector<std::string> sentences = comparisonsOfAnswers(snapshot);
        !sentences.empty())
        paragraphs.push_back(concat("# ", joined(sentences, "\n# "), "\n"));
    return joined(paragraphs, "\n");
}

std::string whyAnswersFailed(const Snapshot& finished)
{
    for (std::size_t method = 0; method < finished.methods.size(); ++method) {
        for (const auto& record : finished.measured->records[method]) {
            const bool isConfirmed = !record->atAnswer.empty();
            const Vector values = isConfirmed ? valuesIn(record->atAnswer) : record->values;
            if (failuresIn(values) == std::ssize(values))
                return concat(nameOnOneLine(finished, method), ": The program gave no value ",
                              isConfirmed ? "at the answer, so do not rely on it." : "at all.");
        }
    }
    return "";
}

} // namespace perturblab
