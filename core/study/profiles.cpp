#include "core/study/profiles.h"

#include "core/method/outside.h"
#include "core/study/differences.h"

namespace perturblab {
namespace {

/// Runs on one problem tend to succeed or fail together, so the sample is the problems' shares.
/// This is Wilson's interval, with the effective sample size and Student's quantile of Korn and
/// Graubard (1998), whose own interval is Clopper and Pearson's. The effective size is capped at
/// the number of runs.
Proportion proportionOf(Vector sample, double runs)
{
    if (sample.empty())
        return {};
    const Statistics spread = statisticsOf(sample);
    const double share = std::clamp(spread.mean, 0.0, 1.0);
    const auto count = static_cast<double>(sample.size());
    const double trials =
        spread.sd > 1e-12 ? std::min(runs, count * share * (1 - share) / (spread.sd * spread.sd))
                          : count;
    if (count < 2)
        return {share, {0, 1}};
    const double z = studentQuantile(0.975, count - 1);
    const double weight = z * z / trials;
    const double centre = (share + weight / 2) / (1 + weight);
    const double halfWidth = std::sqrt(weight * (share * (1 - share) + weight / 4)) / (1 + weight);
    return {
        share,
        {std::clamp(centre - halfWidth, 0.0, share), std::clamp(centre + halfWidth, share, 1.0)}};
}

/// The share of a method's runs that were solved, for each problem that has been run. Its cases are
/// too much alike to count as further problems. With only one problem, it is for each replication.
Vector solvedByGroup(const StudySnapshot& snapshot, std::size_t method, std::size_t tolerance)
{
    struct Count {
        double solved = 0;
        double all = 0;
    };
    const std::size_t variants = snapshot.variants();
    const bool byRun = snapshot.problems.size() == variants;
    std::vector<Count> counts(byRun ? snapshot.study.replications
                                    : snapshot.problems.size() / variants);
    for (std::size_t i = 0; i < snapshot.problems.size(); ++i) {
        const std::span<const CellPointer> cells = snapshot.cellsOf(i);
        for (std::size_t k = 0; !cells.empty() && k < cells[method]->runs.size(); ++k) {
            Count& count = counts[byRun ? k : i / variants];
            count.solved += std::isnan(cells[method]->runs[k].solvedAt[tolerance]) ? 0 : 1;
            count.all += 1;
        }
    }
    Vector shares;
    for (const Count& count : counts)
        if (count.all > 0)
            shares.push_back(count.solved / count.all);
    return shares;
}

/// Calls `visit` with the index and the method's cell, for each problem that has been run.
void forEachCell(const StudySnapshot& snapshot, std::size_t method,
                 const std::function<void(std::size_t, const Cell&)>& visit)
{
    for (std::size_t i = 0; i < snapshot.problems.size(); ++i)
        if (const std::span<const CellPointer> cells = snapshot.cellsOf(i); !cells.empty())
            visit(i, *cells[method]);
}

MethodScore scoreOf(const StudySnapshot& snapshot, std::size_t method)
{
    MethodScore score;
    double runs = 0;
    double worse = 0;
    double stuck = 0;
    forEachCell(snapshot, method, [&](std::size_t, const Cell& cell) {
        score.diverged += cell.diverged();
        for (const FinishedRun& run : cell.runs) {
            runs += 1;
            stuck += run.finalLoss - cell.least < (run.lossAtStart - cell.least) / 2 ? 0 : 1;
            worse += run.finalLoss > run.lossAtStart || hasDiverged(run.ending) ? 1 : 0;
        }
    });
    score.worse = worse / runs;
    score.stuck = stuck / runs;
    for (std::size_t t = 0; t < toleranceCount; ++t)
        score.solved[t] = proportionOf(solvedByGroup(snapshot, method, t), runs);
    score.score = proportionOf(scoresByGroup(snapshot, method), runs * toleranceCount);
    return score;
}

/// Appends the cost of each solved run of a problem, in the units of the profile's axis, by method.
void addCosts(std::span<const CellPointer> cells, double dimension, ProfileKind kind,
              std::size_t tolerance, Table& costs)
{
    for (std::size_t k = 0; k < cells[0]->runs.size(); ++k) {
        double fewest = undefined;
        for (const CellPointer& cell : cells)
            fewest = std::fmin(fewest, cell->runs[k].solvedAt[tolerance]);
        for (std::size_t method = 0; method < costs.size(); ++method) {
            const double taken = cells[method]->runs[k].solvedAt[tolerance];
            if (std::isnan(taken))
                continue;
            // A start that is already low enough takes no measurement, and counts as one.
            costs[method].push_back(kind == ProfileKind::Data
                                        ? taken / (dimension + 1)
                                        : std::max(taken, 1.0) / std::max(fewest, 1.0));
        }
    }
}

Profile staircase(Vector costs, double runs, Range span)
{
    std::ranges::sort(costs);
    Profile profile{{span.low}, {0}};
    for (std::size_t k = 0; k < costs.size(); ++k) {
        if (costs[k] > profile.at.back()) {
            profile.at.push_back(costs[k]);
            profile.solved.emplace_back();
        }
        profile.solved.back() = static_cast<double>(k + 1) / runs;
    }
    if (span.high > profile.at.back()) {
        profile.at.push_back(span.high);
        profile.solved.push_back(profile.solved.back());
    }
    return profile;
}

std::string noteOnMethod(const StudySnapshot& snapshot, std::size_t method)
{
    std::string firstFailure;
    std::ptrdiff_t failed = 0;
    std::ptrdiff_t all = 0;
    bool sentBest = false;
    bool cutsTable = false;
    forEachCell(snapshot, method, [&](std::size_t i, const Cell& cell) {
        failed += std::ranges::count(cell.runs, Ending::Failed, &FinishedRun::ending);
        all += std::ssize(cell.runs);
        sentBest = sentBest || cell.sentBest;
        cutsTable = cutsTable || cell.cutsTable;
        if (firstFailure.empty() && !cell.fault.empty())
            firstFailure = concat("On ", snapshot.problems[i].name, ": ", cell.fault);
    });
    if (failed > 0)
        return concat(failed, " of ", all, " runs failed, and count as unsolved. ", firstFailure);
    if (cutsTable)
        return cutTableText;
    return all > 0 && !sentBest && runsOutside(snapshot.study.methods[method]) ? noBestNote : "";
}

} // namespace

double solvedShare(std::span<const FinishedRun> runs, std::size_t tolerance)
{
    const auto solved = std::ranges::count_if(
        runs, [&](const FinishedRun& run) { return !std::isnan(run.solvedAt[tolerance]); });
    return static_cast<double>(solved) / static_cast<double>(runs.size());
}

Vector scoresByGroup(const StudySnapshot& snapshot, std::size_t method)
{
    Vector scores = scaled(1.0 / toleranceCount, solvedByGroup(snapshot, method, 0));
    for (std::size_t t = 1; t < toleranceCount; ++t)
        scores = plusScaled(scores, 1.0 / toleranceCount, solvedByGroup(snapshot, method, t));
    return scores;
}

std::vector<MethodScore> scoresOf(const StudySnapshot& snapshot)
{
    std::vector<MethodScore> scores;
    for (std::size_t method = 0; method < snapshot.study.methods.size(); ++method)
        scores.push_back(scoreOf(snapshot, method));
    return scores;
}

std::vector<std::size_t> rankingOf(const std::vector<MethodScore>& scores)
{
    std::vector<std::size_t> order(scores.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&](std::size_t method) { return scores[method].score.value; });
    return order;
}

std::vector<Profile> profilesOf(const StudySnapshot& snapshot, ProfileKind kind,
                                std::size_t tolerance)
{
    Table costs(snapshot.study.methods.size());
    Range span = kind == ProfileKind::Data ? Range{0, 0} : Range{1, 2};
    double runs = 0;
    for (std::size_t i = 0; i < snapshot.problems.size(); ++i) {
        const Problem& problem = snapshot.problems[i].problem;
        const auto p = static_cast<double>(problem.dimension);
        const auto budget = static_cast<double>(budgetOf(snapshot.study, problem));
        if (kind == ProfileKind::Data)
            span.high = std::max(span.high, budget / (p + 1));
        if (const std::span<const CellPointer> cells = snapshot.cellsOf(i); !cells.empty()) {
            addCosts(cells, p, kind, tolerance, costs);
            runs += static_cast<double>(snapshot.study.replications);
        }
    }
    for (const Vector& own : costs)
        span.high = std::max(span.high, own.empty() ? 0 : std::ranges::max(own));
    std::vector<Profile> profiles;
    for (Vector& own : costs)
        profiles.push_back(staircase(std::move(own), runs, span));
    return profiles;
}

std::vector<std::string> notesOn(const StudySnapshot& snapshot)
{
    std::vector<std::string> notes;
    const std::vector<Method>& methods = snapshot.study.methods;
    for (std::size_t i = 0; i < methods.size(); ++i)
        if (const std::string note = noteOnMethod(snapshot, i); !note.empty())
            notes.push_back(concat(methods[i].name, ": ", note));
    const std::size_t inSuite =
        snapshot.problems.size() - snapshot.study.problems.size() * snapshot.variants();
    for (std::size_t i = 0; i < snapshot.problems.size(); ++i) {
        const std::span<const CellPointer> cells = snapshot.cellsOf(i);
        if (cells.empty())
            continue;
        const Cell& result = *cells[0];
        const auto noteIf = [&](const std::function<bool(const FinishedRun&)>& holds,
                                const std::string& what) {
            const bool applies = std::ranges::any_of(cells, [&](const CellPointer& cell) {
                return std::ranges::any_of(cell->runs, holds);
            });
            if (applies)
                notes.push_back(concat(snapshot.problems[i].name, ": ", what));
            return applies;
        };
        const std::string least = roundedText(result.least, 6);
        if (snapshot.problems[i].problem.maximise && snapshot.problems[i].least)
            notes.push_back(concat(snapshot.problems[i].name,
                                   ": The loss is the formula's negative, so least = ", least,
                                   " says that the formula's greatest value is ",
                                   roundedText(0 - result.least, 6), "."));
        if (noteIf([](const FinishedRun& run) { return run.lossAtStart == infinity; },
                   "The loss has no finite value at a start, and those runs count as unsolved.") ||
            noteIf([&](const FinishedRun& run) { return run.lossAtStart <= result.least; },
                   concat("A start is already at or below L* = ", least,
                          ", so there is nothing to solve.")) ||
            i < inSuite)
            continue;
        noteIf(
            [&](const FinishedRun& run) {
                return run.finalLoss < result.least - tolerancesOf(snapshot.study).back() *
                                                          (run.lossAtStart - result.least);
            },
            concat("Runs end below L* = ", least,
                   ", so the scores are too high. Give a lower `least`."));
    }
    return notes;
}

std::shared_ptr<const StudySummary> summariseStudy(const StudyPointer& snapshot)
{
    const auto byCell = [&](const std::function<double(const Cell&)>& measure) {
        Matrix values(snapshot->study.methods.size(), snapshot->problems.size(), undefined);
        for (std::size_t method = 0; method < values.rows; ++method)
            forEachCell(*snapshot, method, [&](std::size_t i, const Cell& cell) {
                values(method, i) = measure(cell);
            });
        return values;
    };
    auto summary = std::make_shared<StudySummary>(
        StudySummary{.snapshot = snapshot,
                     .scores = scoresOf(*snapshot),
                     .notes = notesOn(*snapshot),
                     .verdict = snapshot->isFinished() ? verdictOn(*snapshot) : ""});
    summary->diverged = byCell(&Cell::diverged);
    for (std::size_t t = 0; t < toleranceCount; ++t)
        summary->atTolerance[t] = {
            profilesOf(*snapshot, ProfileKind::Data, t),
            profilesOf(*snapshot, ProfileKind::Performance, t),
            byCell([t](const Cell& cell) { return solvedShare(cell.runs, t); })};
    return summary;
}

} // namespace perturblab
