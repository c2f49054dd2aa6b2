#include "core/report/study_results.h"

#include "core/base/pretty_text.h"
#include "core/experiment/experiment_file.h"
#include "core/method/outside.h"
#include "core/report/document_table.h"
#include "core/report/result_files.h"
#include "core/report/run_curves.h"
#include "core/report/table_notes.h"
#include "core/study/differences.h"
#include "core/study/study_file.h"
#include "core/tuning/tuner.h"

#include <set>

namespace perturblab {
namespace {

/// What a reader of the table of scores needs to know, if there is no other text.
std::string definitionsOf(const Study& study)
{
    std::vector<std::string> tolerances;
    tolerances.reserve(toleranceCount);
    for (const double tolerance : tolerancesOf(study))
        tolerances.push_back(prettyText(tolerance));
    return concat(
        study.suite.empty()
            ? ""
            : concat("Suite: ", lookUp(suiteCatalogue(), study.suite, "suite").entry.label, ". "),
        "Seed: ", study.seed, ". ", programAndVersion(),
        ". A run is solved if at most τ of its start's excess loss is left, for τ = ",
        joined(tolerances, ", "),
        ". It is stuck if half is left, and worse if more than all is. p is the dimension.",
        std::ranges::any_of(study.methods, runsOutside)
            ? " A program keeps its own gains, while a built-in method chooses for each problem "
              "those that are not given."
            : "",
        study.tune.empty() ? "" : " " + tuningEffortText(study.tune));
}

/// The files have the columns `dimension` and `measurements` whatever is varied.
std::vector<std::string> variedHeadings(const Study& study)
{
    std::vector<std::string> headings;
    for (const auto& [key, values] : study.vary)
        if (key != "dimension")
            headings.push_back(key == "measurements" ? "measurements_per_step" : key);
    return headings;
}

void addVariedValues(CsvWriter& csv, const StudySnapshot& snapshot, std::size_t problem)
{
    const Variations& vary = snapshot.study.vary;
    const std::vector<std::string> values = valuesAt(vary, problem % snapshot.variants());
    for (std::size_t k = 0; k < vary.size(); ++k)
        if (vary[k].key != "dimension")
            addVariedValue(csv, values[k]);
}

void writeStudyCurves(std::ostream& out, const StudySnapshot& snapshot)
{
    CsvWriter csv(out);
    std::vector<std::string> headings = variedHeadings(snapshot.study);
    headings.insert(headings.begin(), {"problem", "dimension"});
    writeRunCurveHeadings(csv, headings);
    const std::vector<StudyProblem> given = problemsOf(snapshot.study);
    for (std::size_t method = 0; method < snapshot.study.methods.size(); ++method)
        for (std::size_t i = 0; i < snapshot.problems.size(); ++i)
            writeRunCurves(csv, snapshot.study.methods[method].name,
                           *snapshot.results.at(i, method), [&] {
                               csv.add(given[i / snapshot.variants()].name,
                                       snapshot.problems[i].problem.dimension);
                               addVariedValues(csv, snapshot, i);
                           });
}

} // namespace

std::string toleranceText(double tolerance)
{
    const double exponent = std::floor(std::log10(tolerance) + 1e-12);
    return concat(roundedText(tolerance / std::pow(10, exponent), 12), "e", std::lround(exponent));
}

std::string studyHeadline(const StudySnapshot& snapshot)
{
    const Study& study = snapshot.study;
    const std::size_t count = snapshot.problems.size() / snapshot.variants();
    std::string cases;
    for (const auto& [key, values] : study.vary)
        cases += concat(key, " = ", joined(values, ", "), " × ");
    std::string budget =
        study.budget ? concat(*study.budget) : concat(study.budgetFactor, "(p + 1)");
    if (varies(study.vary, "budget"))
        budget = "those";
    return concat("Per cent of runs solved: ", count, count == 1 ? " problem × " : " problems × ",
                  cases, study.replications, study.replications == 1 ? " run" : " runs",
                  ", within ", budget, " measurements. The score is the mean over τ.");
}

ResultTable differencesTable(const StudySnapshot& snapshot)
{
    ResultTable table{
        .headings = {"Paired difference in score", "Points", "95 % from", "95 % to"},
        .divergedColumn = 3,
        .percentages = true,
        .notes = {"Each interval is for its pair alone, while the verdict allows for all pairs.",
                  verdictOn(snapshot)},
        .columns = {{"difference", "Points", 0}, {"interval", "95 % interval", 1, true}}};
    const std::vector<std::size_t> ranking = rankingOf(scoresOf(snapshot));
    for (std::size_t i = 0; i < ranking.size(); ++i) {
        for (const std::size_t other : std::span(ranking).subspan(i + 1)) {
            const ScoreDifference found = differenceOf(snapshot, ranking[i], other);
            table.rows.push_back(
                {concat(snapshot.study.methods[ranking[i]].name, " − ",
                        snapshot.study.methods[other].name),
                 {100 * found.value, 100 * found.interval.low, 100 * found.interval.high}});
        }
    }
    return table;
}

void writeDifferences(std::ostream& out, const StudySnapshot& snapshot)
{
    const std::vector<Method>& methods = snapshot.study.methods;
    CsvWriter csv(out);
    csv.row("method", "other", "difference", "low", "high");
    for (std::size_t method = 0; method < methods.size(); ++method) {
        for (std::size_t other = 0; other < methods.size(); ++other) {
            if (other == method)
                continue;
            const ScoreDifference found = differenceOf(snapshot, method, other);
            csv.row(methods[method].name, methods[other].name, found.value, found.interval.low,
                    found.interval.high);
        }
    }
}

ResultTable rankingTable(const StudySnapshot& snapshot)
{
    ResultTable table{.headings = {"Method", "Score, %", "95 % from", "95 % to"},
                      .percentages = true,
                      .notes = {studyHeadline(snapshot)}};
    for (std::size_t t = 0; t < toleranceCount; ++t)
        table.headings.push_back("τ = " + toleranceText(tolerancesOf(snapshot.study)[t]));
    table.headings.insert(table.headings.end(), {"Worse than start, %", "Runs diverged"});
    table.divergedColumn = table.headings.size() - 2;
    table.headings.emplace_back("Stuck, %");
    const std::vector<MethodScore> scores = scoresOf(snapshot);
    for (const std::size_t method : rankingOf(scores)) {
        const MethodScore& own = scores[method];
        Vector shares{own.score.value, own.score.interval.low, own.score.interval.high};
        for (const Proportion& solved : own.solved)
            shares.push_back(solved.value);
        shares.push_back(own.worse);
        table.rows.push_back({snapshot.study.methods[method].name, scaled(100, shares)});
        table.rows.back().values.push_back(static_cast<double>(own.diverged));
        table.rows.back().values.push_back(100 * own.stuck);
    }
    table.columns = {{"score", "Score, %", 0}, {"interval", "95 % interval", 1, true}};
    for (std::size_t t = 0; t < toleranceCount; ++t)
        table.columns.push_back({concat("tolerance-", t + 1),
                                 "τ = " + prettyText(tolerancesOf(snapshot.study)[t]), 3 + t, false,
                                 3});
    table.columns.insert(table.columns.end(), {{"worse", "Worse, %", 6, false, 4},
                                               {"diverged", "Runs diverged", 7, false, 5},
                                               {"stuck", "Stuck, %", 8, false, 2}});

    std::set<std::string> conditions;
    for (const StudyProblem& problem : snapshot.problems)
        conditions.insert(conditionsInWords(problem.problem, snapshot.study.vary));
    table.notes[0] +=
        " " + (conditions.size() == 1
                   ? *conditions.begin()
                   : "The noise or the scatter of the starts differs between the problems.");
    // A note is printed whichever columns are chosen.
    for (std::size_t method = 0; method < scores.size(); ++method)
        if (scores[method].diverged > 0)
            table.notes.push_back(
                concat(snapshot.study.methods[method].name, ": ", scores[method].diverged, " of ",
                       snapshot.study.replications * std::ssize(snapshot.problems),
                       " runs failed or diverged, and count as unsolved."));
    table.notes.push_back(definitionsOf(snapshot.study));
    if (const std::string verdict = verdictOn(snapshot); !verdict.empty())
        table.notes.push_back(verdict);
    return table;
}

void writeStudyRuns(std::ostream& out, const StudySnapshot& snapshot)
{
    CsvWriter csv(out);
    std::vector<std::string> solvedColumns;
    for (std::size_t t = 0; t < toleranceCount; ++t)
        solvedColumns.push_back("solved_at_" + toleranceText(tolerancesOf(snapshot.study)[t]));
    csv.row("method", "problem", "replication", "dimension", "measurements", "ending", "loss_start",
            "loss_least", "loss_final", solvedColumns, "nmse", variedHeadings(snapshot.study));
    const std::vector<StudyProblem> given = problemsOf(snapshot.study);
    for (std::size_t method = 0; method < snapshot.study.methods.size(); ++method) {
        for (std::size_t i = 0; i < snapshot.problems.size(); ++i) {
            const Cell& cell = *snapshot.results.at(i, method);
            for (std::size_t k = 0; k < cell.runs.size(); ++k) {
                const FinishedRun& run = cell.runs[k];
                csv.add(snapshot.study.methods[method].name, given[i / snapshot.variants()].name,
                        k + 1, snapshot.problems[i].problem.dimension, run.measurements,
                        nameOf(run.ending), run.lossAtStart, cell.least, run.finalLoss,
                        run.solvedAt, run.nmse);
                addVariedValues(csv, snapshot, i);
                csv.endRow();
            }
        }
    }
}

void writeScores(std::ostream& out, const StudySnapshot& snapshot)
{
    CsvWriter csv(out);
    csv.row("method", "tolerance", "solved", "solved_low", "solved_high");
    const std::vector<MethodScore> scores = scoresOf(snapshot);
    for (std::size_t method = 0; method < scores.size(); ++method) {
        for (std::size_t t = 0; t < toleranceCount; ++t) {
            const Proportion& solved = scores[method].solved[t];
            csv.row(snapshot.study.methods[method].name, tolerancesOf(snapshot.study)[t],
                    solved.value, solved.interval.low, solved.interval.high);
        }
    }
}

void writeProfiles(std::ostream& out, const StudySnapshot& snapshot)
{
    CsvWriter csv(out);
    csv.row("profile", "tolerance", "method", "at", "solved");
    for (const auto& [kind, name] : {std::pair(ProfileKind::Data, "data"),
                                     std::pair(ProfileKind::Performance, "performance")}) {
        for (std::size_t t = 0; t < toleranceCount; ++t) {
            const std::vector<Profile> profiles = profilesOf(snapshot, kind, t);
            for (std::size_t method = 0; method < profiles.size(); ++method)
                for (std::size_t k = 0; k < profiles[method].at.size(); ++k)
                    csv.row(name, tolerancesOf(snapshot.study)[t],
                            snapshot.study.methods[method].name, profiles[method].at[k],
                            profiles[method].solved[k]);
        }
    }
}

void addStudyFiles(FileSet& files, const std::filesystem::path& folder,
                   const StudySnapshot& finished)
{
    createFolder(folder);
    files.add(folder / "runs.csv", [&](std::ostream& out) { writeStudyRuns(out, finished); });
    files.add(folder / "scores.csv", [&](std::ostream& out) { writeScores(out, finished); });
    files.add(folder / "profiles.csv", [&](std::ostream& out) { writeProfiles(out, finished); });
    files.add(folder / "differences.csv",
              [&](std::ostream& out) { writeDifferences(out, finished); });
    if (!files.has(folder / "scores.tex"))
        files.add(folder / "scores.tex", latexText(rankingTable(finished)));
    files.add(folder / "study.toml", withVersion(studyText(finished.study)));
    if (!finished.results.at(0, 0)->curves.empty())
        files.add(folder / "run_curves.csv",
                  [&](std::ostream& out) { writeStudyCurves(out, finished); });
}

} // namespace perturblab
