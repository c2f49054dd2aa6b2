#include "tests/core/support.h"

#include "core/report/study_results.h"
#include "core/study/study_file.h"

#include <random>
#include <sstream>

namespace perturblab::testing {

class StudyTest : public QObject {
    Q_OBJECT

    static Study small()
    {
        return parseStudy(
            "replications = 5\nbudget_factor = 40\nsigma = 0.01\nscatter = 0.1\n"
            "method = [{}, {algorithm = 'cma-es'}, {algorithm = 'fdsa', gains = {from = 'loss'}}]\n"
            "[[problem]]\nformula = 'x^2 + y^4'\n[[problem]]\nloss = 'more-wild'\nindex = 9\nleast "
            "= 0\nnoise = 'relative'",
            "small");
    }

    static FinishedRun firstRun(const std::string& text)
    {
        return runStudy(parseStudy(text, "test"))->results.at(0, 0)->runs[0];
    }

    static std::string csvOf(const StudySnapshot& snapshot)
    {
        std::ostringstream out;
        writeStudyRuns(out, snapshot);
        writeScores(out, snapshot);
        writeProfiles(out, snapshot);
        return out.str();
    }

    /// Two methods, with two runs each of problems in one and in three dimensions.
    static StudySnapshot workedByHand()
    {
        StudySnapshot snapshot{
            .study = {.replications = 2, .budgetFactor = 10, .methods = {{}, {}}},
            .problems = {{"one", {.dimension = 1}}, {"three", {.dimension = 3}}},
            .results = {2}};
        for (const Vector& taken : Table{{4, 10}, {2, undefined}, {8, undefined}, {24, undefined}})
            snapshot.results.cells.push_back(
                std::make_shared<Cell>(Cell{{{.solvedAt = {taken[0], undefined, undefined}},
                                             {.solvedAt = {taken[1], undefined, undefined}}}}));
        return snapshot;
    }

private slots:
    void profilesMatchACaseWorkedByHand()
    {
        const StudySnapshot snapshot = workedByHand();
        const std::vector<Profile> data = profilesOf(snapshot, ProfileKind::Data, 0);
        CHECK_EQUAL(data[0].at, Vector{0, 2, 5, 10});
        CHECK_EQUAL(data[0].solved, Vector{0, 0.5, 0.75, 0.75});
        CHECK_EQUAL(data[1].at, Vector{0, 1, 6, 10});
        CHECK_EQUAL(data[1].solved, Vector{0, 0.25, 0.5, 0.5});
        const std::vector<Profile> performance = profilesOf(snapshot, ProfileKind::Performance, 0);
        CHECK_EQUAL(performance[0].at, Vector{1, 2, 3});
        CHECK_EQUAL(performance[0].solved, Vector{0.5, 0.75, 0.75});
        CHECK_EQUAL(performance[1].at, Vector{1, 3});
        CHECK_EQUAL(performance[1].solved, Vector{0.25, 0.5});
        const std::vector<MethodScore> scores = scoresOf(snapshot);
        CHECK_EQUAL(scores[0].solved[0].value, 0.75);
        CHECK_EQUAL(scores[0].solved[1].value, 0);
        CHECK_EQUAL(scores[0].score.value, 0.25);
        CHECK(rankingOf(scores) == std::vector<std::size_t>{0, 1});
    }

    /// Problems are drawn whose runs succeed with a chance that is mostly near 0 or 1.
    void theIntervalCoversTheShareOnOtherProblems()
    {
        std::mt19937_64 random(1); // NOLINT(cert-msc32-c, cert-msc51-cpp): the test must repeat
        std::uniform_real_distribution<double> uniform;
        constexpr int trials = 1000;
        int covered = 0;
        for (int trial = 0; trial < trials; ++trial) {
            StudySnapshot snapshot{.study = {.methods = {{}}}, .results = {1}};
            for (int problem = 0; problem < 20; ++problem) {
                const double chance = uniform(random) < 0.8 ? 0.95 : 0.1;
                std::vector<FinishedRun> runs(5);
                for (FinishedRun& run : runs)
                    run.solvedAt.fill(uniform(random) < chance ? 1 : undefined);
                snapshot.problems.emplace_back();
                snapshot.results.cells.push_back(std::make_shared<Cell>(Cell{runs}));
            }
            const Interval interval = scoresOf(snapshot)[0].solved[0].interval;
            covered += interval.low <= 0.78 && 0.78 <= interval.high ? 1 : 0;
        }
        CHECK_NEAR(covered / double{trials}, 0.95, 4 * std::sqrt(0.95 * 0.05 / trials));
    }

    /// With a = 0.25 and no decay, each Kiefer–Wolfowitz step of two measurements quarters L.
    void aRunIsSolvedFromTheMeasurementAfterWhichItStaysLow()
    {
        const std::string method =
            "gains = {a = 0.25, offset = 0, alpha = 0, c = 0.5}\nmethod = [{algorithm = 'fdsa'}]\n";
        const FinishedRun run =
            firstRun("budget = 14\n" + method + "[[problem]]\nformula = '3 + x^2'\nstart = [1]");
        CHECK_EQUAL(run.solvedAt[0], 4);
        CHECK_EQUAL(run.solvedAt[1], 10);
        CHECK(std::isnan(run.solvedAt[2]));
        CHECK_EQUAL(run.lossAtStart, 4);
        CHECK_EQUAL(run.finalLoss, 3 + std::pow(0.25, 7));
        CHECK_EQUAL(run.measurements, 14);

        // Steps of a fixed length go 1, 0, −1, 0, …, and each visit to the minimum is only luck.
        const std::string hopping =
            "gains = {a = 1, offset = 0, alpha = 0, c = 1e-3, gamma = 0}\nmethod = [{algorithm = "
            "'fdsa'}]\n[[problem]]\nformula = 'abs(x + 0.01)'\nstart = [1]";
        CHECK(std::isnan(firstRun("budget = 8\n" + hopping).solvedAt[0]));
        CHECK_EQUAL(firstRun("budget = 10\n" + hopping).solvedAt[0], 10);
    }

    void aCaseOpenedAsAnExperimentGivesTheSameRuns()
    {
        const StudyPointer last = runStudy(small());
        for (std::size_t i = 0; i < last->problems.size(); ++i) {
            const Results results = run(last->asCase(i));
            for (std::size_t method = 0; method < results.methods.size(); ++method)
                for (std::size_t k = 0; k < 5; ++k)
                    CHECK_EQUAL(results.methods[method].outcomes[k].loss,
                                last->results.at(i, method)->runs[k].finalLoss);
        }
    }

    void threadsWatchingAndSavingChangeNoByte()
    {
        const StudyPointer first = runStudy(small(), {.threads = 1});
        std::vector<std::ptrdiff_t> unfinished;
        const auto watch = [&](const StudyPointer& now) {
            unfinished.push_back(std::ranges::count(now->results.cells, nullptr));
        };
        const Study saved = parseStudy(studyText(first->study), "saved");
        CHECK_EQUAL(saved, first->study);
        CHECK_EQUAL(saved.gains.from, "measurements");
        CHECK_EQUAL(
            csvOf(*runStudy(saved, {.threads = 3, .observer = watch, .secondsBetweenReports = 0})),
            csvOf(*first));
        CHECK(unfinished.front() >= 5);
        CHECK_EQUAL(unfinished.back(), 0);
        CHECK(csvOf(*first).starts_with("method,problem,replication,dimension,measurements,ending,"
                                        "loss_start,loss_least,loss_final,solved_at_1e-1,"));
        CHECK_HAS(csvOf(*first), "method,tolerance,solved,solved_low,solved_high\r\n");
        CHECK_HAS(csvOf(*first), "profile,tolerance,method,at,solved\r\n");
    }

    void varyMultipliesTheProblems()
    {
        Study study = small();
        study.problems.pop_back();
        study.methods = {{}};
        study.vary = {{"sigma", {"0", "0.5"}}, {"dimension", {"2", "3"}}};
        study.problems[0].problem.formula = "sum(x[i]^2)";
        study.problems.push_back({"bowl", {.loss = "ellipsoid"}});
        CHECK_EQUAL(parseStudy(studyText(study), "saved").vary, study.vary);
        const StudyPointer all = runStudy(study);
        CHECK_EQUAL(all->problems.size(), 8);

        Study one = study;
        one.vary.clear();
        one.problems[1].problem.sigma = 0.5;
        one.problems[1].problem.dimension = 3;
        CHECK_EQUAL(all->results.at(7, 0)->errors(Score::Loss),
                    runStudy(one)->results.at(1, 0)->errors(Score::Loss));
        CHECK_EQUAL(all->results.at(7, 0)->runs[0].measurements, 160);
        CHECK_HAS(csvOf(*all), "solved_at_1e-5,nmse,sigma\r\n");
        CHECK_HAS(csvOf(*all), ",bowl,5,3,160,budget,");
        // Four cases of one problem are not four problems.
        CHECK_EQUAL(scoresByGroup(*all, 0).size(), 2);
        study.vary = {{"epsilon", {"0.1"}}};
        CHECK_HAS(refusalOf([&] { validate(study); }), "no method has it");
    }

    void aGivenLeastIsNotUsedForAnotherDimension()
    {
        const StudyPointer all = runStudy(
            parseStudy("method = [{}]\nbudget = 100\n[vary]\ndimension = [2, 5]\nsigma = [0.5]\n"
                       "[[problem]]\nformula = 'sum(x[i]^2 + 1)'\nleast = 1.5",
                       "test"));
        CHECK_EQUAL(all->results.at(0, 0)->least, 1.5);
        CHECK_NEAR(all->results.at(1, 0)->least, 5, 1e-9);
    }

    /// Here the gains with the lowest NMSE raise the loss.
    void aStudyIsTunedByTheLoss()
    {
        SKIP_IF_SANITIZED();
        Study study = parseStudy("method = [{}]\nreplications = 40\nsigma = 0.01\n"
                                 "[[problem]]\nloss = 'more-wild'\nindex = 15",
                                 "test");
        const double before = runStudy(study)->results.at(0, 0)->spread(Score::Gap).mean;
        study.tune = {"a", "c"};
        const StudyPointer tuned = runStudy(study);
        CHECK_BELOW(tuned->results.at(0, 0)->spread(Score::Gap).mean, before);
        CHECK_EQUAL(simulate(makePlan(tuned->asCase(0)))->methods[0].finals->loss,
                    tuned->results.at(0, 0)->errors(Score::Loss));
    }

    void aProblemThatOverflowsCostsItsOwnRunsOnly()
    {
        Study study = small();
        const StudyPointer before = runStudy(study);
        study.problems.push_back({"wall", {.formula = "exp(1000*x)"}, 0});
        const StudyPointer after = runStudy(study);
        for (std::size_t method = 0; method < study.methods.size(); ++method) {
            CHECK_EQUAL(after->results.at(0, method)->runs[4].finalLoss,
                        before->results.at(0, method)->runs[4].finalLoss);
            CHECK_EQUAL(solvedShare(after->results.at(2, method)->runs, 0), 0);
        }
        CHECK_HAS(notesOn(*after).at(0), "wall: The loss has no finite value at a start");
    }

    void aLeastThatIsWrongOrMissingIsNotPassedOver()
    {
        Study study = small();
        CHECK(notesOn(*runStudy(study)).empty());
        study.problems[0].least = 0.5;
        CHECK_HAS(notesOn(*runStudy(study)).at(0), "the scores are too high");
        study.problems[0] = {"slope", {.formula = "x + y"}};
        CHECK_HAS(refusalOf([&] { runStudy(study); }), "[problem[0].least]");
    }

    void aBadFileIsRefusedWithItsLine()
    {
        const std::string method = "\n[[method]]\nalgorithm = 'spsa'\n";
        const std::map<std::string, std::string> refusals{
            {"seed = 1\nsuite = 'more-mild'" + method, "s:2: suite: "},
            {"suite = 'built-in'\nbudget_factor = 3" + method,
             "s:2: budget_factor: On \"quadratic-2\": A budget of 9"},
            {"suite = 'built-in'\nsigma = -1" + method, "s:2: sigma: "},
            {"suite = 'built-in'\nbudget = 100\nbudget_factor = 9" + method, "s:2: budget: "},
            {"suite = 'built-in'\nreplication = 9" + method, "s:2: replication: "},
            {"suite = 'built-in'\n[[method]]\nalgorithm = 'spsa-newton'",
             "s:1: suite: On \"quadratic-200\""},
            {"suite = 'built-in'", "no [[method]]"},
            {"budget_factor = 50" + method, "needs a suite"},
            {"[[problem]]\nloss = 'beale'\n[[problem]]\nloss = 'beale'\nlower = 2\nupper = 1" +
                 method,
             "s:5: problem 2.lower: "},
            {"[[problem]]\nname = 'a'\nloss = 'beale'\n[[problem]]\nname = 'a'\nloss = 'powell'" +
                 method,
             "s:5: problem 2.name: "}};
        for (const auto& refusal : refusals)
            CHECK_HAS(refusalOf([&] { parseStudy(refusal.first, "s"); }), refusal.second);
    }

    void suitesAndPresetsHoldWhatTheySay()
    {
        const std::vector<StudyProblem> problems = problemsOf(loadStudy("more-wild"));
        CHECK_EQUAL(problems.size(), 53);
        CHECK_EQUAL(problems[52].name, "more-wild-53");
        CHECK_EQUAL(problems[52].problem.sigma, 0.01);
        CHECK_EQUAL(problemsOf(loadStudy("high-dimension")).back().name, "powell-200");
        const Experiment scattered = presetNamed("table-1-scattered");
        const Study study = loadStudy("table-1-scattered");
        CHECK_EQUAL(resultOf(caseOf(study, problemsOf(study)[0])).outcomes[3].x,
                    resultOf(scattered).outcomes[3].x);
    }

    void aComparisonKeepsTheMethodsThatCanRunEverywhere()
    {
        Experiment experiment = presetNamed("table-1");
        experiment.methods.insert(experiment.methods.begin(), {.algorithm = "robbins-monro"});
        std::vector<Method> dropped;
        const Study study = comparisonOf(experiment, dropped);
        CHECK_EQUAL(study.methods.size(), 3);
        CHECK_EQUAL(study.methods[0].style, 2);
        CHECK_EQUAL(study.gains, Gains());
        CHECK_HAS(whyLeftOut(dropped.at(0), study), "Robbins–Monro is left out");
    }

    /// pycma scores 83 and SciPy's adaptive Nelder–Mead 71, each from a few runs of every problem.
    void baselinesScoreAsOtherProgramsDo()
    {
        SKIP_IF_SANITIZED();
        Study study{.replications = 4,
                    .suite = "more-wild",
                    .methods = {{.algorithm = "cma-es"}, {.algorithm = "nelder-mead"}, {}}};
        Vector means(3);
        for (const Problem& conditions :
             {Problem{}, Problem{.sigma = 0.01}, Problem{.noise = "relative", .sigma = 0.01}}) {
            study.conditions = conditions;
            const std::vector<MethodScore> scores = scoresOf(*runStudy(study));
            for (std::size_t method = 0; method < 3; ++method)
                means[method] += 100 * scores[method].score.value / 3;
        }
        CHECK_NEAR(means[0], 83, 5);
        CHECK_NEAR(means[1], 71, 5);
        CHECK_BELOW(40, means[2]);
    }
};

PERTURBLAB_SUITE(StudyTest);

} // namespace perturblab::testing

#include "study_test.moc"
