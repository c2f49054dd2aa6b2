#include "tests/core/support.h"

#include "core/engine/replay.h"

namespace perturblab::testing {

class BaselinesTest : public QObject {
    Q_OBJECT

    static constexpr std::array algorithms{"cma-es", "nelder-mead"};

    static Experiment with(const std::string& algorithm, Problem problem)
    {
        return {.replications = 3,
                .budget = 1500,
                .problem = std::move(problem),
                .methods = {{.algorithm = algorithm}}};
    }

private slots:
    /// Worked by hand for L = (x − 2)² from 1, where the first simplex is {1, 1.05}.
    void nelderMeadReflectsAndExpands()
    {
        const PlannedMethod method =
            plannedOf(with("nelder-mead", {.formula = "(x - 2)^2", .dimension = 1}));
        Batch batch(method, {});
        for (const double expected :
             {1.0, 1.05, 1.1, 1.15, 1.25, 1.35, 1.55, 1.75, 2.15, 2.55, 2.55, 1.95})
            CHECK_NEAR(traceStep(batch).trace.readings[0].point[0], expected, 1e-14);
    }

    void bothSolveRosenbrocksFunctionWithoutNoise()
    {
        for (const char* algorithm : algorithms)
            for (const Outcome& outcome :
                 resultOf(with(algorithm, {.loss = "rosenbrock"})).outcomes)
                CHECK_BELOW(outcome.nmse, 1e-12);
    }

    /// The covariance should tend to a multiple of H⁻¹, whose axes are 100 to 1 and turned by 30°.
    void cmaEsLearnsTheInverseHessian()
    {
        const PlanPointer plan =
            makePlan(with("cma-es", {.loss = "ellipsoid", .parameters = {{"condition", 1e4}}}));
        const Table spread = Replay(plan, 0, 0).step(120).trace.ellipse.axes;
        const auto deviationAlong = [&](const Vector& axis) {
            return std::hypot(dot(spread[0], axis), dot(spread[1], axis));
        };
        const double ratio =
            deviationAlong({std::sqrt(0.75), 0.5}) / deviationAlong({-0.5, std::sqrt(0.75)});
        CHECK(ratio > 30);
        CHECK(ratio < 300);
    }

    void onlyTheOrderOfTheValuesMatters()
    {
        for (const char* algorithm : algorithms) {
            const auto end = [&](const char* formula) {
                Experiment experiment = with(algorithm, {.formula = formula, .optimum = {0}});
                experiment.budget = 60;
                return resultOf(experiment).outcomes[1].x;
            };
            CHECK_EQUAL(end("x^2 + 3*y^2"), end("exp(x^2 + 3*y^2) - 9"));
        }
    }

    void theyMeasureWithinTheBoundsAndFindAMinimumOnOne()
    {
        for (const char* algorithm : algorithms) {
            const Case where(algorithm);
            const Experiment experiment = with(algorithm, {.formula = "x1 + (x2 - 0.3)^2 - x3 + x4",
                                                           .dimension = 4,
                                                           .start = {1, 1, 0, 2},
                                                           .lower = {0.5, -infinity, 0, 2},
                                                           .upper = {infinity, 1, 0.25, 2}});
            const PlannedMethod method = plannedOf(experiment);
            Batch batch(method, {});
            while (batch.time() < method.config.length())
                for (const MeasuredPoint& reading : traceStep(batch).trace.readings)
                    CHECK(method.truth->contains(reading.point));
            CHECK_BELOW(
                distance(batch.state().recommendation().point(0), Vector{0.5, 0.3, 0.25, 2}), 1e-3);
        }
    }

    void anUndefinedValueRanksLastUnlessThereIsNoOther()
    {
        for (const char* algorithm : algorithms) {
            const Case where(algorithm);
            CHECK_BELOW(
                resultOf(with(algorithm, {.formula = "x - log(x)/50 + y^2"})).outcomes[0].nmse,
                1e-10);
            CHECK_EQUAL(resultOf(with(algorithm, {.formula = "log(x - 50) + y^2", .optimum = {0}}))
                            .outcomes[0]
                            .ending,
                        "undefined");
            CHECK_EQUAL(resultOf(with(algorithm, {.formula = "-exp(x + y)", .optimum = {0}}))
                            .outcomes[0]
                            .ending,
                        "overflow");
        }
    }

    void theyIgnoreSharedGainsAndRefuseTheirOwn()
    {
        for (const char* algorithm : algorithms) {
            Experiment experiment = with(algorithm, {.loss = "beale", .sigma = 0.1});
            const Vector end = resultOf(experiment).outcomes[0].x;
            experiment.gains = {.a = 9, .alpha = 3, .from = "measurements"};
            const Results results = run(experiment);
            CHECK_EQUAL(results.methods[0].outcomes[0].x, end);
            CHECK_EQUAL(results.experiment.methods[0].gains, Gains());
            experiment.methods[0].gains.c = 1;
            CHECK_HAS(refusalOf(experiment), "takes no gains");
            CHECK_HAS(refusalOf([&] {
                          methodOf(concat("algorithm = '", algorithm, "', resamples = 2"));
                      }),
                      "has no options");
        }
    }
};

PERTURBLAB_SUITE(BaselinesTest);

} // namespace perturblab::testing

#include "baselines_test.moc"
