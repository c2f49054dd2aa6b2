#include "core/report/study_results.h"

#include "core/io/csv.h"
#include "core/study/study_file.h"

namespace perturblab {

std::string toleranceText(double tolerance)
{
    const double exponent = std::floor(std::log10(tolerance) + 1e-12);
    return concat(roundedText(tolerance / std::pow(10, exponent), 12), "e", std::lround(exponent));
}

std::string studyHeadline(const StudySnapshot& snapshot)
{
    const Study& study = snapshot.study;
    const std::size_t count = snapshot.problems.size();
    return concat("Per cent of runs solved: ", count, count == 1 ? " problem × " : " problems × ",
                  study.replications, ", within ",
                  study.budget ? concat(*study.budget) : concat(study.budgetFactor, "(p + 1)"),
                  " measurements. The score is the mean over τ.");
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
    return table;
}

void writeStudyRuns(std::ostream& out, const StudySnapshot& snapshot)
{
    CsvWriter csv(out);
    std::vector<std::string> solvedColumns;
    for (std::size_t t = 0; t < toleranceCount; ++t)
        solvedColumns.push_back("solved_at_" + toleranceText(tolerancesOf(snapshot.study)[t]));
    csv.row("method", "problem", "replication", "dimension", "measurements", "ending", "loss_start",
            "loss_least", "loss_final", solvedColumns);
    for (std::size_t method = 0; method < snapshot.study.methods.size(); ++method) {
        for (std::size_t i = 0; i < snapshot.problems.size(); ++i) {
            const auto& result = snapshot.results[i];
            for (std::size_t k = 0; result && k < result->runs[method].size(); ++k) {
                const StudyRun& run = result->runs[method][k];
                csv.row(snapshot.study.methods[method].name, snapshot.problems[i].name, k + 1,
                        snapshot.problems[i].problem.dimension, run.measurements,
                        nameOf(run.ending), run.lossAtStart, result->least, run.finalLoss,
                        run.solvedAt);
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
    files.add(folder / "scores.tex", latexText(rankingTable(finished)));
    files.add(folder / "study.toml", studyText(finished.study));
}

} // namespace perturblab
