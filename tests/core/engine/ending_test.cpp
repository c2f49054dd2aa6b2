#include "tests/core/support.h"

#include "core/report/result_files.h"

#include <sstream>

namespace perturblab::testing {

class EndingTest : public QObject {
    Q_OBJECT

    static Experiment valley(const std::string& keys)
    {
        return {.replications = 9,
                .budget = 300,
                .problem = {.loss = "rosenbrock", .sigma = 0.01},
                .gains = {.a = 1, .offset = 0, .c = 0.1},
                .methods = {methodOf(keys)}};
    }

    /// Steps of constant size along x², each of which multiplies x by 1 − 2a.
    static Experiment parabola(double a, std::int64_t steps)
    {
        return {.replications = 1,
                .budget = 2 * steps,
                .problem = {.formula = "x^2", .dimension = 1, .start = {1}},
                .gains = {.a = a, .offset = 0, .alpha = 0, .c = 1, .gamma = 0},
                .methods = {{}}};
    }

private slots:
    void divergenceIsCountedAndNeverAnAnswer()
    {
        for (const auto& [keys, ending, account] :
             {std::tuple("", "runaway", "9 of 9 runs diverged"),
              {"algorithm = 'fdsa'", "runaway", "9 of 9 runs diverged"},
              {"algorithm = 'robbins-monro'", "overflow", "9 of 9 runs diverged"}}) {
            const Case method(keys);
            const Results results = run(valley(keys));
            for (const Outcome& outcome : results.methods[0].outcomes) {
                CHECK(outcome.diverged);
                CHECK_EQUAL(outcome.ending, ending);
                CHECK_EQUAL(outcome.nmse, infinity);
                CHECK_EQUAL(outcome.loss, infinity);
                CHECK(std::isnan(outcome.x[0]));
                CHECK(outcome.measurements < 100);
            }
            CHECK_EQUAL(results.methods[0].curve[50].nmseQ10, infinity);
            CHECK_HAS(joined(results.warnings, " "), account);
        }
        std::ostringstream out;
        writeFinals(out, *simulate(makePlan(valley(""))));
        CHECK_HAS(out.str(), ",inf,inf,runaway,,\r\n");
    }

    void aRunawayHasLostItsProbes()
    {
        CHECK_EQUAL(resultOf(parabola(5.5, 12)).outcomes[0].ending, "budget"); // x is 1e12.
        CHECK_EQUAL(resultOf(parabola(5.5, 14)).outcomes[0].ending, "runaway");
        Experiment farOff = parabola(0.1, 5);
        farOff.problem.start = {1e17}; // Its probes are lost, but it has flown nowhere.
        CHECK_EQUAL(resultOf(farOff).outcomes[0].ending, "budget");
    }

    void aRunThatComesBackHasNotDiverged()
    {
        Experiment experiment = parabola(24, 400);
        experiment.gains.alpha = 1;
        const MethodResult result = resultOf(experiment);
        CHECK_BELOW(1e26, std::ranges::max(result.curve, {}, &CurvePoint::nmseMean).nmseMean);
        CHECK_BELOW(result.outcomes[0].nmse, 1e-6);
    }

    /// The start is a hilltop of Himmelblau's function, so wide probes average far below it.
    void blockingHoldsStepsAgainstTheStartItself()
    {
        Experiment experiment{.replications = 20,
                              .budget = 3000,
                              .problem = {.loss = "himmelblau"},
                              .gains = {.a = 0.005, .offset = 10, .c = 1},
                              .methods = {{.blocking = 0.1}}};
        const MethodResult result = resultOf(experiment);
        CHECK_BELOW(result.curve.back().nmseMedian, 2e-3);
        CHECK_EQUAL(result.curve[1].measurements, 4);
        CHECK_EQUAL(result.curve.back().measurements, 2998);
    }

    void aRunWhoseStepsAreUndoneHasStalled()
    {
        Experiment experiment = parabola(2, 30);
        experiment.methods[0].blocking = 0;
        const Results results = run(experiment);
        const Outcome& outcome = results.methods[0].outcomes[0];
        CHECK_EQUAL(outcome.ending, "stalled");
        CHECK(!outcome.diverged);
        CHECK_EQUAL(outcome.nmse, 1);
        CHECK_HAS(joined(results.warnings, " "), "1 of 1 runs stalled");
        experiment.gains.a = 0.1;
        CHECK_EQUAL(resultOf(experiment).outcomes[0].ending, "budget");
    }

    void anOptionThatChangesNothingIsNamed()
    {
        const auto warningsWith = [](const std::string& problem, const std::string& method) {
            return warningsBefore(parseExperiment(
                concat("problem = {loss = 'ellipsoid'", problem, "}\nmethod = [{", method, "}]"),
                "test"))[Warning::Kind::NoEffect];
        };
        for (const auto& [idleOn, activeOn, method] :
             {std::tuple("", ", sigma = 1", "shared_noise = true"),
              {", sigma = 1, noise = 'constant'", ", sigma = 1, noise = 'aligned'",
               "shared_noise = true"},
              {", lower = -inf", ", lower = -2", "probe_inside = true"},
              {", sigma = 1, noise = 'correlated'", ", sigma = 1",
               "algorithm = 'robbins-monro'"}}) {
            const Case option(method);
            CHECK_HAS(warningsWith(idleOn, method), "changes nothing here");
            CHECK(warningsWith(activeOn, method).empty());
        }
        for (const char* method : {"average_from = 1", "step = 'kesten', gains = {alpha = 0}",
                                   "algorithm = 'spsa-newton', warm_up = 250"})
            CHECK_HAS(warningsWith("", method), "changes nothing here");
    }
};

PERTURBLAB_SUITE(EndingTest);

} // namespace perturblab::testing

#include "ending_test.moc"
