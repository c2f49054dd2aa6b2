#include "tests/core/support.h"

#include "core/io/file_set.h"
#include "core/method/options.h"
#include "core/problem/keys.h"
#include "core/report/document_table.h"
#include "core/report/sweep_results.h"
#include "core/tuning/tuner.h"

#include <QTemporaryDir>

namespace perturblab::testing {

class SweepTest : public QObject {
    Q_OBJECT

    /// A small experiment, with further keys in each of its parts.
    static Experiment fileWith(const std::string& top, const std::string& problem = "",
                               const std::string& method = "", const std::string& vary = "")
    {
        return parseExperiment(concat("replications = 12\n",
                                      top.starts_with("budget") ? "" : "budget = 60\n", top,
                                      "\n[problem]\nsigma = 0.1\n",
                                      problem.starts_with("loss") ? "" : "loss = 'ellipsoid'\n",
                                      problem, "\n[[method]]\nalgorithm = 'rdkw'\n", method,
                                      "\n[[method]]\nalgorithm = 'nelder-mead'\n",
                                      vary.empty() ? "" : "[vary]\n", vary),
                               "test");
    }

    static Sweep sweepOf(const std::string& vary, const std::string& top = "")
    {
        return runSweep(planSweep(fileWith(top, "", "", vary)));
    }

    static void checkCaseIsRunOf(const Sweep& sweep, std::size_t index,
                                 const Experiment& experiment)
    {
        const SnapshotPointer finished = simulate(makePlan(experiment));
        for (std::size_t method = 0; method < experiment.methods.size(); ++method) {
            CHECK_EQUAL(sweep.cell(index, method)->errors(Score::Nmse),
                        finished->methods[method].finals->nmse);
            CHECK_EQUAL(sweep.cell(index, method)->errors(Score::Loss),
                        finished->methods[method].finals->loss);
        }
    }

    static std::string csvOf(const Sweep& sweep)
    {
        std::ostringstream out;
        writeSweep(out, sweep);
        return out.str();
    }

private slots:
    void aCaseGivesWhatAFileWithThatValueGives()
    {
        const std::map<std::string, Experiment> files{
            {"dimension = [2, 5]", fileWith("", "dimension = 5")},
            {"budget = [30, 10]", fileWith("budget = 30")},
            {"Seed = [1, 7]", fileWith("seed = 7")},
            {"condition = [2, 50]", fileWith("", "condition = 50")},
            {"start = [1, 3]", fileWith("", "start = 3")},
            {"loss = ['ellipsoid', 'Rosenbrock']", fileWith("", "loss = 'rosenbrock'")},
            {"noise = ['gaussian', 'relative']", fileWith("", "noise = 'relative'")},
            {"alpha = [0.6, 0.9]", fileWith("", "", "gains = {alpha = 0.9}")},
            {"resamples = [1, 3]", fileWith("", "", "resamples = 3")},
            {"mirror = [false, true]", fileWith("", "", "mirror = true")},
            {"sequence = ['sphere', 'hadamard']", fileWith("", "", "sequence = 'hadamard'")},
            // The choice is made first, or there would be no epsilon to set.
            {"epsilon = [0.5]\nsequence = ['sphere', 'asymmetric-bernoulli']",
             fileWith("", "", "sequence = 'asymmetric-bernoulli'\nepsilon = 0.5")}};
        for (const auto& [vary, experiment] : files) {
            const Case which(vary);
            checkCaseIsRunOf(sweepOf(vary), 1, experiment);
            const Experiment swept = fileWith("", "", "", vary);
            CHECK_EQUAL(parseExperiment(experimentText(swept), "saved"), swept);
        }
    }

    /// So a key that is added to a table or to a catalogue can be varied with no further code.
    void everyNumberOfEveryTableIsAKey()
    {
        const auto checkKeys = [](const auto& keys, ExperimentKey::Owner owner) {
            for (const auto& key : keys) {
                const Case which(key.about.key);
                if (std::isfinite(key.about.slider.high))
                    CHECK(findExperimentKey(key.about.key) != nullptr);
                for (const Entry& choice : key.choices)
                    for (const Parameter& parameter : choice.parameters) {
                        const ExperimentKey& found = experimentKey(parameter.key);
                        CHECK_EQUAL(found.owner, owner);
                        CHECK_EQUAL(found.about.acceptedText(), parameter.acceptedText());
                    }
            }
        };
        checkKeys(problemKeys(), ExperimentKey::Owner::Problem);
        checkKeys(methodKeys(), ExperimentKey::Owner::Method);
        for (const ExperimentKey& key : experimentKeys())
            for (const std::string& value : usualValues(fileWith(""), key))
                CHECK_EQUAL(key.checked(value, ""), value);
    }

    void aBadSweepIsRefusedByName()
    {
        for (const auto& [vary, refusal] : std::map<std::string, std::string>{
                 {"sigmaa = [1]", "Did you mean \"sigma\""},
                 {"A = [1]", "for the papers' A"},
                 {"sigma = []", "Give the values of sigma"},
                 {"sigma = [-1]", "test:14: vary.sigma: sigma must be"},
                 {"sigma = [nan]", "sigma must be"},
                 {"dimension = [2.5]", "whole number"},
                 {"sequence = ['hadamart']", "Did you mean \"hadamard\""},
                 {"a = [1]\nc = [1]\nsigma = [1]", "one key or two"},
                 {"tune = ['a']", "at the top of the file"},
                 {"epsilon = [0.5]", "no method has it"},
                 {"index = [1]", "the problem does not have it"}})
            CHECK_HAS(refusalOf([given = vary] { sweepOf(given); }), refusal);
        CHECK_HAS(refusalOf([] { sweepOf("a = [1]", "tune = ['a']"); }), "both varied and tuned");
        CHECK_HAS(refusalOf([] { sweepOf("a = [1]", "tune = ['sigma']"); }), "cannot be tuned");
    }

    void onlyWhatCannotRunIsLeftOut()
    {
        Experiment experiment = fileWith("", "", "", "dimension = [2, 40]");
        experiment.methods[1] = {.algorithm = "fdsa"};
        experiment.methods.push_back({.sequence = "custom", .rows = {Vector(40, 1)}});
        const Sweep sweep = runSweep(planSweep(experiment));
        CHECK(sweep.cell(1, 0) != nullptr && sweep.cell(0, 1) != nullptr);
        CHECK_EQUAL(sweep.leftOut().size(), 1);
        CHECK_HAS(sweep.leftOut().at(0), "at dimension = 40: A budget of 60 is too small");
        CHECK_HAS(sweep.warnings().at(0), "Its table is cut");
    }

    void aNameDoesNotStateWhatIsVaried()
    {
        CHECK_EQUAL(methodNames(sweepOf("sequence = ['sphere', 'hadamard']").experiment.methods)[0],
                    "RDKW");
        CHECK_EQUAL(methodNames(sweepOf("sigma = [1]").experiment.methods)[0], "RDKW · Bernoulli");
    }

    void eachCaseIsTunedAsItWouldBeAlone()
    {
        Experiment experiment =
            fileWith("tune = ['a', 'c']", "", "gains = {a = 1e-9}", "dimension = [2, 6]");
        const Sweep sweep = runSweep(planSweep(experiment), {.threads = 3});
        const Experiment alone = fileWith("", "dimension = 6");
        const Experiment tuned = withTunedGains(alone, tune(alone, {.gains = {"a", "c"}}));
        CHECK_EQUAL(sweep.cell(1, 0)->gains.asGains(), tuned.methods[0].gains);
        checkCaseIsRunOf(sweep, 1, tuned);
        checkCaseIsRunOf(sweep, 1, sweep.asCase(experiment, 1));
        CHECK_EQUAL(csvOf(sweep), csvOf(runSweep(planSweep(experiment), {.threads = 1})));
    }

    void openingACaseChangesNoOther()
    {
        const Experiment experiment = fileWith("tune = ['a', 'c']", "", "", "budget = [20, 200]");
        const Sweep sweep = runSweep(planSweep(experiment));
        CHECK_EQUAL(csvOf(runSweep(planSweep(sweep.asCase(experiment, 0)))), csvOf(sweep));
    }

    void theNotesStateOnlyWhatAllCasesShare()
    {
        const std::string notes =
            joined(sweepTable(sweepOf("loss = ['ellipsoid', 'newsvendor']")).notes, " ");
        CHECK_HAS(notes, "Dimension: 2 to 3.");
        CHECK_HAS(notes, "The noise or the scatter differs");
    }

    void scatteredStartsTakeAwayALuckyLead()
    {
        SKIP_IF_SANITIZED();
        Experiment experiment = presetNamed("race");
        experiment.gains = {};
        experiment.methods = {{.algorithm = "rdkw", .sequence = "hadamard"}, {.algorithm = "rdkw"}};
        experiment.vary = {{"dimension", {"128"}}};
        const auto lead = [&](bool scatters) {
            const Sweep sweep = runSweep(planSweep(experiment, scatters));
            return sweep.cell(0, 1)->spread(Score::Nmse).median /
                   sweep.cell(0, 0)->spread(Score::Nmse).median;
        };
        CHECK_BELOW(3 * lead(true), lead(false));
    }

    void aCellIsBestOnlyIfThePairedTestSaysSo()
    {
        Sweep sweep = planSweep(fileWith("", "", "", "sigma = [1, 2]"));
        const auto cellOf = [](Vector errors) {
            auto cell = std::make_shared<Cell>();
            for (const double error : errors)
                cell->runs.push_back({.nmse = error});
            cell->spreads[0] = statisticsOf(errors);
            return cell;
        };
        // Of ten pairs, the sign test needs nine: P(X ≤ 1) = 1.1 %, and P(X ≤ 2) = 5.5 %.
        const CellPointer base = cellOf({1, 2, 3, 4, 5, 6, 7, 8, 9, 10});
        sweep.results.cells = {base, cellOf({2, 1.9, 2.9, 3.9, 4.9, 5.9, 6.9, 7.9, 8.9, 9.9}), base,
                               cellOf({2, 3, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1})};
        const std::string text = markdownText(sweepTable(sweep));
        CHECK_HAS(text, "| 1 | 5.50 (2.00 to 9.00) | **5.40** (2.00 to 8.90) |");
        CHECK_HAS(text, "| 2 | 5.50 (2.00 to 9.00) | 1.00e-1 (1.00e-1 to 2.00) |");
    }

    void aRunsCurveEndsWhereTheRunDoes()
    {
        const Experiment experiment = fileWith("", "", "gains = {alpha = 0}", "a = [0.01, 1e30]");
        const Sweep sweep = runSweep(planSweep(experiment), {}, {.curves = true});
        CHECK_EQUAL(csvOf(sweep), csvOf(runSweep(planSweep(experiment))));
        CHECK_EQUAL(sweep.cell(1, 0)->diverged(), 12);
        for (const CellPointer& cell : sweep.results.cells) {
            for (std::size_t k = 0; k < cell->runs.size(); ++k) {
                CHECK_EQUAL(cell->curves[k].front().nmse, 1);
                CHECK_EQUAL(cell->curves[k].back().nmse, cell->runs[k].nmse);
                CHECK_EQUAL(cell->curves[k].back().measurements, cell->runs[k].measurements);
            }
        }
        Vector halfway;
        for (const std::vector<RunPoint>& curve : sweep.cell(0, 0)->curves)
            halfway.push_back(curve[15].nmse);
        CHECK_EQUAL(statisticsOf(halfway).mean,
                    resultOf(sweep.asCase(experiment, 0)).curve[15].nmseMean);
    }

    void finishedCasesOutliveAStopAndHalfARecord()
    {
        const QTemporaryDir temporary;
        const std::filesystem::path folder = temporary.path().toStdU16String();
        Experiment experiment = fileWith("", "", "", "sigma = [1, 2, 3]");
        const std::string expected = csvOf(runSweep(planSweep(experiment)));
        std::stop_source stop;
        const auto stopHalfway = [&](const Sweep& soFar) {
            if (soFar.cell(1, 0) != nullptr)
                stop.request_stop();
        };
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, runSweep(planSweep(experiment), {1, stop.get_token(), stopHalfway, 0},
                                {.store = std::make_shared<CellStore>(folder, "", false)}));
        const std::string kept = bytesOf(folder / ".perturblab-cases");
        putFile(folder / ".perturblab-cases", kept.substr(0, kept.size() - 5));

        std::string csv;
        const auto reusedBy = [&](bool resumes) {
            const auto store = std::make_shared<CellStore>(folder, "", resumes);
            csv = csvOf(runSweep(planSweep(experiment), {}, {.store = store}));
            return store->reused();
        };
        CHECK_EQUAL(reusedBy(true), 2);
        CHECK_EQUAL(csv, expected);
        CHECK_EQUAL(reusedBy(true), 6);
        CHECK_EQUAL(csv, expected);
        CHECK_EQUAL(reusedBy(false), 0);
        experiment.seed = 2;
        CHECK_EQUAL(reusedBy(true), 0);
    }
};

PERTURBLAB_SUITE(SweepTest);

} // namespace perturblab::testing

#include "sweep_test.moc"
