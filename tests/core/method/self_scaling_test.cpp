#include "tests/core/support.h"

#include "core/engine/replay.h"
#include "core/study/profiles.h"
#include "core/theory/direction_error.h"

namespace perturblab::testing {

class SelfScalingTest : public QObject {
    Q_OBJECT

    static Experiment on(Problem problem, std::int64_t budget = 1000)
    {
        return {.replications = 1,
                .budget = budget,
                .problem = std::move(problem),
                .methods = {{.algorithm = "self-scaling"}}};
    }

private slots:
    void itsEllipseBecomesThatOfTheInverseHessian()
    {
        // H has eigenvalues 1 and 10⁴, along axes turned by 30°.
        const PlanPointer plan =
            makePlan(on({.loss = "ellipsoid", .parameters = {{"condition", 1e4}}}));
        const Table axes = Replay(plan, 0, 0).step(100).trace.ellipse.axes;
        const auto widthAlong = [&](const Vector& v) {
            return std::hypot(dot(axes[0], v), dot(axes[1], v));
        };
        CHECK_NEAR(widthAlong({std::sqrt(0.75), 0.5}) / widthAlong({-0.5, std::sqrt(0.75)}), 100,
                   5);
    }

    void itsCycleCancelsInTheLearntBasis()
    {
        const PlannedMethod method =
            plannedOf(on({.loss = "rosenbrock", .dimension = 5, .sigma = 0.01}));
        DirectionSum sum(method, {.seed = 1}, {.size = 5});
        for (std::int64_t n = 1; n <= 300; ++n) {
            sum.advanceTo(n, {});
            CHECK_EQUAL((norm(sum.sum().values) < 1e-12), (sum.terms() % 5 == 0));
        }
        CHECK(sum.terms() > 100);
    }

    void theUnitAndTheLevelOfTheLossDoNotMatter()
    {
        const std::string loss = "(100*(x2 - x1^2)^2 + (1 - x1)^2)";
        const auto end = [](const std::string& formula, double sigma) {
            return resultOf(
                       on({.formula = formula, .start = {-1.2, 1}, .optimum = {1}, .sigma = sigma},
                          300))
                .outcomes[0]
                .x;
        };
        for (const double unit : {0x1p-300, 0x1p600})
            CHECK_BELOW(distance(end(concat(unit, "*", loss), 0.01 * unit), end(loss, 0.01)), 1e-6);
        // Each value now rounds differently, by 10⁻¹¹σ. Another seed would move the end by 0.1.
        CHECK_BELOW(distance(end(loss + " - 1000", 0.01), end(loss, 0.01)), 1e-4);
    }

    void theUnitsOfTheVariablesDoNotMatter()
    {
        const Vector plain =
            resultOf(on({.formula = "(x1 - 2)^2 + (x1*x2 - 1)^2", .start = {1, 3}, .sigma = 0.01}))
                .outcomes[0]
                .x;
        const Vector other = resultOf(on({.formula = "(x1*2^20 - 2)^2 + (x1*x2 - 1)^2",
                                          .start = {0x1p-20, 3 * 0x1p20},
                                          .optimum = {0},
                                          .sigma = 0.01}))
                                 .outcomes[0]
                                 .x;
        CHECK_BELOW(distance(plain, Vector{other[0] * 0x1p20, other[1] * 0x1p-20}), 1e-6);
    }

    void itMeasuresWithinTheBoundsAndFindsAMinimumOnOne()
    {
        const Problem problem{.formula = "x1 + (x2 - 0.3 + x1/5)^2 - x3 + x4",
                              .dimension = 4,
                              .start = {1, 1, 0, 2},
                              .lower = {0.5, -infinity, 0, 2},
                              .upper = {infinity, 1, 0.25, 2}};
        for (const auto& [sigma, tolerance] : {std::pair(0.0, 1e-6), std::pair(0.003, 0.02)}) {
            Experiment experiment = on(problem);
            experiment.problem.sigma = sigma;
            const PlannedMethod method = plannedOf(experiment);
            Batch batch(method, {.seed = 1});
            while (batch.time() < method.config.length())
                CHECK(method.truth->contains(traceStep(batch).trace.readings[0].point));
            CHECK_BELOW(
                distance(batch.state().recommendation().point(0), Vector{0.5, 0.2, 0.25, 2}),
                tolerance);
        }
    }

    void itBacksAwayFromWhereTheLossIsUndefined()
    {
        for (const Vector& start : Table{{5, 1}, {1e-3, 1}, {-0.5, 1}}) {
            const Case from(start[0]);
            CHECK_BELOW(
                resultOf(
                    on({.formula = "x - log(x)/50 + y^2", .start = start, .optimum = {0.02, 0}}))
                    .outcomes[0]
                    .nmse,
                1e-9);
        }
        CHECK_BELOW(
            resultOf(on({.formula = "(sqrt(x) - 1)^2 + y^2", .start = {0, 1}, .optimum = {1, 0}}))
                .outcomes[0]
                .nmse,
            1e-9);
    }

    void itDoesNotStayAtAKink()
    {
        Experiment experiment = on(
            {.formula = "sum(i*abs(x - 1))", .dimension = 6, .start = {-2}, .optimum = {1}}, 1400);
        experiment.replications = 8;
        for (const Outcome& outcome : resultOf(experiment).outcomes)
            CHECK_BELOW(outcome.loss, 1e-3);
    }

    void itLeavesAMaximumAndOutlastsAFlatDirection()
    {
        CHECK_BELOW(
            resultOf(on({.formula = "(x^2 - 1)^2", .dimension = 1, .start = {0}})).outcomes[0].nmse,
            1e-12);
        for (const double sigma : {0.0, 0.01}) {
            const Outcome outcome = resultOf(on({.formula = "(x1 + x2 - 1)^2",
                                                 .dimension = 3,
                                                 .optimum = {0.5},
                                                 .sigma = sigma},
                                                sanitized ? 2000 : 50'000))
                                        .outcomes[0];
            CHECK_EQUAL(outcome.ending, "budget");
            CHECK(outcome.loss < 1e-3);
        }
    }

    void whenItCannotTellThatItHasImprovedItRecommendsTheStart()
    {
        Experiment experiment = on({.loss = "quadratic", .start = {-0.66}, .sigma = 1}, 200);
        experiment.replications = 400;
        const std::vector<Outcome> outcomes = resultOf(experiment).outcomes;
        // The test passes by chance 0.6 % of the time, and more while the noise is poorly known.
        CHECK(std::ranges::count(outcomes, Vector{-0.66, -0.66}, &Outcome::x) >= 400 - 4 - 4 * 2);
    }

    void itWorksUpToItsLimitAndIsRefusedBeyond()
    {
        CHECK_HAS(refusalOf(on({.loss = "quadratic", .dimension = 201})),
                  "The limit for self-scaling is 200 dimensions");
        SKIP_IF_SANITIZED();
        CHECK_BELOW(resultOf(on({.loss = "ellipsoid", .dimension = 200}, 6000)).outcomes[0].nmse,
                    1e-4);
    }

    void itArrivesWhereFixedGainsCreep()
    {
        SKIP_IF_SANITIZED();
        for (const auto& [loss, p] :
             {std::pair("rosenbrock", 2), std::pair("beale", 2), std::pair("powell", 4)}) {
            const Case where(loss);
            Experiment experiment = on({.loss = loss, .dimension = p, .sigma = 0.02});
            experiment.replications = 1000;
            const MethodResult result = resultOf(experiment);
            CHECK_BELOW(result.curve.back().nmseMedian, 3e-3);
            CHECK(std::ranges::none_of(result.outcomes, &Outcome::diverged));
        }
    }

    void aStartThatHappensToLieNearZeroLeavesNoProbeNarrow()
    {
        Experiment experiment = on({.loss = "quadratic",
                                    .dimension = 10,
                                    .start = {1e-4, 1, -2, 1, 2, 3e-3, 1, -1, 1, 2},
                                    .sigma = 0.03},
                                   2000);
        experiment.replications = sanitized ? 4 : 100;
        // A coordinate that stayed near 0 would leave an NMSE of 0.02.
        for (const Outcome& outcome : resultOf(experiment).outcomes)
            CHECK_BELOW(outcome.nmse, 2e-3);
    }

    void itFindsAMinimumCloseToABoundOfANarrowBox()
    {
        Experiment experiment = on({.formula = "(x - 0.9)^2 + (y - 0.2)^2",
                                    .start = {0, 1},
                                    .lower = {0},
                                    .upper = {1},
                                    .sigma = 0.05},
                                   300);
        experiment.replications = 40;
        // The corner (1, 0) has an NMSE of 0.034.
        CHECK_BELOW(resultOf(experiment).curve.back().nmseMean, 0.005);
    }

    void fromScatteredStartsItArrivesOnThePublishedProblems()
    {
        SKIP_IF_SANITIZED();
        // Three to nine times the limit σ²·p·tr(H⁻²)/(budget·‖x₀ − x*‖²) of wide central
        // differences. Within the bounds they cannot be wide, which costs the quadratics.
        for (const auto& [preset, target] : {std::pair("table-1", 1.3e-4),
                                             {"table-2", 5e-3},
                                             {"table-3", 7.4e-6},
                                             {"table-4", 4.5e-3}}) {
            const Case named(preset);
            Experiment experiment = presetNamed(preset);
            experiment.methods = {{.algorithm = "self-scaling"}};
            experiment.problem.start = {0};
            experiment.problem.scatter = {2};
            CHECK_BELOW(resultOf(experiment).curve.back().nmseMean, 2 * target);
            experiment.problem.lower = experiment.problem.upper = {};
            CHECK_BELOW(resultOf(experiment).curve.back().nmseMean, target);
        }
    }

    void itScoresOnTheStandardProblems()
    {
        SKIP_IF_SANITIZED();
        for (const auto& [factor, target] : {std::pair(50, 0.82), std::pair(200, 0.87)}) {
            Study study{.replications = 8,
                        .budgetFactor = factor,
                        .suite = "more-wild",
                        .methods = {{.algorithm = "self-scaling"}}};
            double mean = 0;
            for (const Problem& conditions :
                 {Problem{}, Problem{.sigma = 0.01}, Problem{.noise = "relative", .sigma = 0.01}}) {
                study.conditions = conditions;
                const MethodScore score = scoresOf(*runStudy(study))[0];
                mean += score.score.value / 3;
                CHECK_BELOW(score.worse, 0.01);
                CHECK_EQUAL(score.diverged, 0);
            }
            CHECK_BELOW(target, mean);
        }
    }
};

PERTURBLAB_SUITE(SelfScalingTest);

} // namespace perturblab::testing

#include "self_scaling_test.moc"
