#include "tests/core/support.h"

#include "core/engine/replay.h"

namespace perturblab::testing {

class SimulationTest : public QObject {
    Q_OBJECT

    static Experiment bowl()
    {
        return {.replications = 9,
                .budget = 100,
                .problem = {.loss = "ellipsoid", .dimension = 3, .sigma = 0.1},
                .gains = {.a = 0.1, .offset = 10, .c = 0.2},
                .methods = {{}}};
    }

private slots:
    void checkpointsSuitBothAxes()
    {
        CHECK_EQUAL(checkpointsFor(2000).size(), 2001);
        for (const std::int64_t iterations : {2001, 2800, 2801, 50'000, 1'000'000'000}) {
            const std::vector<std::int64_t> at = checkpointsFor(iterations);
            CHECK(at.size() <= 2001);
            CHECK_EQUAL(at[0], 0);
            CHECK_EQUAL(at[10], 10);
            CHECK_EQUAL(at.back(), iterations);
            CHECK_EQUAL(std::ranges::adjacent_find(at, std::greater_equal()), at.end());
        }
    }

    void curveCloudAndPathAgreeWithTheFinals()
    {
        const PlanPointer plan = makePlan(bowl());
        const SnapshotPointer last =
            simulate(plan, {.gaps = true, .cloudPlane = coordinatePlane(*plan->truth, 2, 0)});
        const MethodProgress& method = last->methods[0];
        const Checkpoint& end = method.curve.back();
        const Matrix& x = method.finals->x;
        CHECK_EQUAL(method.curve[0].nmse.mean, 1);
        CHECK_EQUAL(end.measurements, 100);
        CHECK_EQUAL(method.indexAt(7), 3);
        CHECK(std::ranges::equal(end.x, x.row(0)));
        CHECK_NEAR(end.nmse.mean, dot(x.values, x.values) / 9 / plan->truth->divisor, 1e-14);
        CHECK_NEAR(end.gap.mean, estimateOf(method.finals->loss).mean, 1e-14);
        CHECK_EQUAL(end.cloud[8],
                    CloudPoint{static_cast<float>(x(8, 2)), static_cast<float>(x(8, 0))});
    }

    void aRunThatOnlyGrowsIsPointedOut()
    {
        Experiment experiment = bowl();
        experiment.gains.a = 1.5;
        CHECK_HAS(joined(run(experiment).warnings, " "), "most runs end above their start");
    }

    void brokenConditionsRunWithAWarning()
    {
        using enum Warning::Kind;
        const auto warningsWith = [](const std::string& keys) {
            Experiment experiment = bowl();
            experiment.methods = {methodOf(keys)};
            return warningsBefore(experiment);
        };
        CHECK(warningsWith("").empty());
        CHECK(warningsWith("sequence = 'hadamard-compact'").empty());
        CHECK_HAS(warningsWith("sequence = 'circulant'")[BrokenCondition], "mean of d rᵀ is not I");
        CHECK_HAS(warningsWith("sequence = 'hadamard-compact', measurements = 1")[BrokenCondition],
                  "mean of d is not 0");
        CHECK_HAS(warningsWith("gains = {alpha = 0.8, gamma = 0.3}")[DoubtfulGains], "α − γ > ½");
        CHECK_HAS(warningsWith("gains = {alpha = 1.1}")[DoubtfulGains], "α ≤ 1");
        Experiment brief = bowl();
        brief.problem.dimension = 6;
        brief.methods[0].sequence = "lexicographic";
        CHECK(warningsBefore(brief).contains(ShortOfPeriod));
        Experiment far = bowl();
        far.problem.start = {1e17};
        CHECK_HAS(warningsBefore(far)[DoubtfulGains], "lost in rounding");
    }

    void runWithNothingRandomIsComputedOnce()
    {
        std::int64_t calls = 0;
        Experiment experiment = bowl();
        experiment.replications = 500;
        experiment.problem = {
            .function = makeLoss([&](VectorView x) { return ++calls, dot(x, x); }), .optimum = {0}};
        experiment.methods[0].sequence = "hadamard";
        const MethodResult result = resultOf(experiment);
        CHECK(calls < 110);
        CHECK_EQUAL(result.outcomes.size(), 500);
        CHECK_EQUAL(result.outcomes[499].x, result.outcomes[0].x);
    }

    void idealPathIsGradientDescent()
    {
        Experiment experiment = bowl();
        experiment.problem.parameters = {{"condition", 1}};
        const PlannedMethod method = plannedOf(experiment);
        double shrink = 1;
        for (int n = 0; n < 50; ++n)
            shrink *= 1 - method.config.schedule.stepAt(n);
        CHECK_BELOW(distance(idealPath(method, {}).back(), scaled(shrink, method.truth->start)),
                    1e-14);
    }

    void principalPlaneHoldsPointsThatLieInOne()
    {
        const Landscape landscape = makeLandscape(bowl().problem);
        for (const Table& points :
             {Table{{1, 1, 0}, {0, 1, 1}, {1, 3, 2}}, Table{{1, 2, 3}, {2, 4, 6}}}) {
            const Plane plane = principalPlane(landscape, points);
            CHECK_BELOW(norm(Vector{dot(plane.u, plane.v), norm(plane.u) - 1, norm(plane.v) - 1}),
                        1e-12);
            for (const Vector& point : points)
                CHECK_BELOW(distance(plane.movedTo(plane.through, plane.project(point)), point),
                            1e-12);
        }
    }

    void gapIsMeasuredFromTheLeastLoss()
    {
        const SnapshotPointer last = simulate(makePlan({.replications = 1,
                                                        .budget = 2,
                                                        .problem = {.formula = "x^2 + y^2 + 7"},
                                                        .methods = {{}}}),
                                              {.gaps = true});
        CHECK_NEAR(last->methods[0].curve[0].gap.mean, 2, 1e-12);
    }
};

PERTURBLAB_SUITE(SimulationTest);

} // namespace perturblab::testing

#include "simulation_test.moc"
