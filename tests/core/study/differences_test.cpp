#include "tests/core/support.h"

#include "core/report/study_results.h"
#include "core/study/differences.h"

#include <random>
#include <sstream>

namespace perturblab::testing {

class DifferencesTest : public QObject {
    Q_OBJECT

    /// A row for each problem, with how many of the three tolerances each method's one run meets.
    static StudySnapshot studyOf(const Table& met)
    {
        StudySnapshot snapshot{.study = {.replications = 1}, .results = {met[0].size(), {}, 1}};
        for (std::size_t i = 0; i < met[0].size(); ++i)
            snapshot.study.methods.push_back({.name = {static_cast<char>('A' + i)}});
        for (const Vector& row : met) {
            for (const double count : row) {
                FinishedRun run;
                for (std::size_t t = 0; t < toleranceCount; ++t)
                    run.solvedAt[t] = static_cast<double>(t) < count ? 1 : undefined;
                snapshot.results.cells.push_back(std::make_shared<Cell>(Cell{{run}}));
            }
            snapshot.problems.emplace_back();
        }
        return snapshot;
    }

private slots:
    void theIntervalIsStudentsForPairs()
    {
        // The differences are 1, 1, 1, 2 and 0 thirds. Tables give t = 2.7764 for 4 degrees.
        const StudySnapshot snapshot = studyOf({{3, 2}, {1, 0}, {2, 1}, {3, 1}, {0, 0}});
        const ScoreDifference found = differenceOf(snapshot, 0, 1);
        CHECK_NEAR(found.value, 1.0 / 3, 1e-12);
        CHECK_NEAR(found.interval.low, (1 - 2.7764 * std::sqrt(0.5 / 5)) / 3, 1e-4);
        CHECK_NEAR(found.interval.high, (1 + 2.7764 * std::sqrt(0.5 / 5)) / 3, 1e-4);
        CHECK_EQUAL(verdictOn(snapshot), "Paired by problem: A is clearly ahead of B.");
        std::ostringstream csv;
        writeDifferences(csv, snapshot);
        CHECK_HAS(csv.str(), "method,other,difference,low,high");
        CHECK_HAS(csv.str(), "\nA,B,0.333");
        CHECK_HAS(csv.str(), "\nB,A,-0.333");
    }

    void morePairsNeedMoreEvidence()
    {
        const StudySnapshot three =
            studyOf({{3, 2, 2}, {1, 0, 0}, {2, 1, 1}, {3, 1, 1}, {0, 0, 0}});
        CHECK_BELOW(0, differenceOf(three, 0, 1).interval.low);
        CHECK_HAS(verdictOn(three), "allowing for 3 pairs: no method is clearly ahead");
    }

    void aFewProblemsThatAgreeProveNothing()
    {
        CHECK(!differenceOf(studyOf(Table(3, {3, 0})), 0, 1).isClear);
        CHECK(differenceOf(studyOf(Table(20, {3, 0})), 0, 1).isClear);
    }

    void equalMethodsAreSeldomToldApart()
    {
        constexpr int studies = 1000;
        std::mt19937 random(1);
        int claims = 0;
        for (int k = 0; k < studies; ++k) {
            Table met(12, Vector(4));
            for (Vector& row : met)
                std::ranges::generate(row, [&] { return random() % 4; });
            claims += verdictOn(studyOf(met)).find("no method is") == std::string::npos ? 1 : 0;
        }
        CHECK_BELOW(claims, 0.05 * studies + 3 * std::sqrt(0.05 * 0.95 * studies));
    }
};

PERTURBLAB_SUITE(DifferencesTest);

} // namespace perturblab::testing

#include "differences_test.moc"
