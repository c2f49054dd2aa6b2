#include "tests/core/support.h"

#include "core/tuning/tuner.h"

namespace perturblab::testing {

class TuningTest : public QObject {
    Q_OBJECT

    static Experiment small()
    {
        return {.replications = 4,
                .budget = 40,
                .problem = {.loss = "fourth-order", .start = {1, 2}, .sigma = 0.1},
                .gains = {.a = 1, .offset = 10, .c = 0.5},
                .methods = {{}}};
    }

private slots:
    /// NMSE would be lowest for gains that raise this loss from −1.13 to 2.92.
    void aSimulationIsTunedByItsLoss()
    {
        SKIP_IF_SANITIZED();
        const Experiment experiment = parseExperiment(
            "budget = 800\nreplications = 200\nmethod = [{}]\n[problem]\nloss = 'newsvendor'", "");
        const auto meanLoss = [](const Experiment& tried) {
            return simulate(makePlan(tried))->summaries[0].loss.mean;
        };
        CHECK_BELOW(meanLoss(withTunedGains(experiment, tune(experiment))), meanLoss(experiment));
    }

    void tunerIsRepeatableAndKeepsToTheConditions()
    {
        Experiment experiment = small();
        experiment.gains.a = 0.01;
        const TunedMethod tuned = tune(experiment, {}, {.threads = 1})[0];
        CHECK(tuned.improved);
        CHECK(tuned.asSearched.after < tuned.asSearched.before / 2);
        CHECK(tuned.asSearched.change.secondIsLower());
        CHECK(convergenceFault(tuned.schedule, true).empty());
        CHECK_EQUAL(tune(experiment, {}, {.threads = 2})[0].schedule, tuned.schedule);
    }

    void tunerChangesOnlyWhatItIsAskedTo()
    {
        Experiment experiment = small();
        experiment.gains.a = 0.01;
        experiment.methods = {{.algorithm = "cma-es"}, {.name = "Left"}, {.name = "Tuned"}};
        const Experiment changed =
            withTunedGains(experiment, tune(experiment, {.methods = {"Tuned"}, .gains = {"a"}}));
        const Gains& gains = changed.methods[2].gains;
        CHECK_EQUAL(changed.methods[1], experiment.methods[1]);
        CHECK(gains.a > 0.1);
        CHECK_EQUAL(gains.c, 0.5);
        CHECK_EQUAL(gains.offset, 10);
        CHECK_EQUAL(gains.alpha, 0.602);
        CHECK_EQUAL(tune(experiment, {.gains = {"c"}}).size(), 2);
        CHECK_HAS(refusalOf([&] { tune(experiment, {.methods = {"CMA-ES"}}); }), "has no gains");
        CHECK_HAS(refusalOf([&] { tune(experiment, {.methods = {"Tund"}}); }),
                  "Did you mean \"Tuned\"");
        CHECK_HAS(refusalOf([&] { tune(experiment, {.gains = {"beta"}}); }),
                  "a, offset, alpha, c, gamma");
    }

    /// On a quadratic, wider probes are always better.
    void tunerKeepsProbesWithinTheProblemAndSaysWhenThatStopsIt()
    {
        Experiment experiment = small();
        experiment.problem = {.loss = "ellipsoid", .start = {1, -2}, .sigma = 1};
        const TunedMethod tuned = tune(experiment, {.gains = {"a", "c"}})[0];
        CHECK(tuned.schedule.c > 1.8);
        CHECK(tuned.schedule.c <= 2);
        CHECK(tuned.atEdge == std::vector<std::string>{"c"});
        CHECK(tune(experiment, {.gains = {"a", "c"}, .mostC = 50})[0].schedule.c > 4);
    }

    /// The published start lies on the stiffest axis, so gains tuned for it fail from other starts.
    void tunerShowsWhatItsGainsDoFromOtherStarts()
    {
        SKIP_IF_SANITIZED();
        const Experiment experiment = presetNamed("table-1");
        const TunedMethod narrow = tune(experiment, {.methods = {"DSPKW-2C"}})[0];
        const TunedMethod broad = tune(experiment, {.methods = {"DSPKW-2C"}, .scatter = 3})[0];
        CHECK(narrow.elsewhere.before > 1000 * narrow.asSearched.before);
        CHECK_BELOW(broad.elsewhere.after, narrow.elsewhere.after / 5);
    }

    void tunedGainsDoNotLeanOnTheBounds()
    {
        SKIP_IF_SANITIZED();
        Experiment experiment = presetNamed("table-1");
        experiment.problem.start = {0};
        experiment.problem.scatter = {2};
        Experiment tuned = withTunedGains(experiment, tune(experiment));
        const Results bounded = run(tuned);
        tuned.problem.lower = tuned.problem.upper = {};
        const Results unbounded = run(tuned);
        for (std::size_t i = 0; i < tuned.methods.size(); ++i)
            CHECK_BELOW(unbounded.methods[i].curve.back().nmseMean,
                        3 * bounded.methods[i].curve.back().nmseMean);
    }

    void tunerReportsBeforeAndAfterOnTheSameRuns()
    {
        Experiment experiment = small();
        experiment.gains.offset = 0; // So that gamma alone, which matters little, can be tuned.
        const TunedMethod tuned = tune(experiment, {.gains = {"gamma"}})[0];
        CHECK(tuned.improved);
        // The errors of different runs differ severalfold, so unpaired ratios would scatter widely.
        const Interval& ratio = tuned.asSearched.change.interval;
        CHECK_BELOW(ratio.high / ratio.low, 1.1);
    }

    void tunerBeatsThePublishedTables()
    {
        SKIP_IF_SANITIZED();
        const std::map<std::string, double> targets{{"table-1", 2.188e-5 / 2},
                                                    {"table-2", 3.598e-3 / 2},
                                                    {"table-3", 8.225e-3 / 4},
                                                    {"table-4", 4.972e-2 / 1.2}};
        for (const auto& [preset, target] : targets) {
            const Case table(preset);
            Experiment experiment = presetNamed(preset);
            experiment.methods = {experiment.methods[2]};
            CHECK_BELOW(resultOf(withTunedGains(experiment, tune(experiment, {.mostC = 1000})))
                            .curve.back()
                            .nmseMean,
                        target);
        }
    }
};

PERTURBLAB_SUITE(TuningTest);

} // namespace perturblab::testing

#include "tuning_test.moc"
