#include "tests/core/support.h"

namespace perturblab::testing {

class CalibrationTest : public QObject {
    Q_OBJECT

    /// Each kind of method whose conditions hold.
    static std::vector<Method> soundMethods()
    {
        std::vector<Method> methods;
        for (const char* keys :
             {"", "sequence = 'segmented-uniform'", "algorithm = 'rdkw', sequence = 'gaussian'",
              "algorithm = 'rdkw', sequence = 'asymmetric-bernoulli'",
              "algorithm = 'rdkw', sequence = 'circulant'", "sequence = 'hadamard'",
              "sequence = 'lexicographic'", "algorithm = 'rdkw', sequence = 'coordinate'",
              "algorithm = 'fdsa'", "algorithm = 'fdsa-forward'", "algorithm = 'robbins-monro'",
              "algorithm = 'spsa-newton'", "measurements = 1", "measurements = 1, mirror = true",
              "measurements = 1, algorithm = 'rdkw', sequence = 'circulant'", "step = 'kesten'",
              "direction = 'frame-descent'", "resamples = 4"})
            methods.push_back(methodOf(keys));
        return methods;
    }

private slots:
    /// The gains do not depend on the seed, so a thousand replications are a thousand seeds.
    void noBuiltInLossDivergesAndTheMedianRunDescends()
    {
        SKIP_IF_SANITIZED();
        for (const LossKind& kind : lossCatalogue()) {
            if (kind.isSimulation) // Their noise is too loud for every method to descend.
                continue;
            for (const double sigma : {0.0, 0.1}) {
                for (const Method& method : soundMethods()) {
                    const PlanPointer plan = makePlan(
                        {.problem = {.loss = kind.entry.name,
                                     .dimension = kind.dimensions.nearest(sigma == 0 ? 2 : 3),
                                     .sigma = sigma},
                         .methods = {method}});
                    const MethodConfig& config = plan->methods[0].config;
                    const Case where(kind.entry.name, ", σ = ", sigma, ", ", config.method.name);
                    Batch batch(plan->methods[0],
                                {.seed = 1, .count = plan->methods[0].isRandom() ? 1000U : 1U});
                    batch.advanceTo(config.length(), {});
                    Vector losses;
                    for (std::size_t k = 0; k < batch.cohort().count; ++k) {
                        CHECK_EQUAL(batch.state().ending(k), Ending::Budget);
                        const Vector x = batch.state().recommendation().point(k);
                        // A run can also fly off and freeze at a finite point.
                        CHECK_BELOW(distance(x, plan->truth->nearestMinimiser(x)),
                                    10 * std::sqrt(plan->truth->divisor));
                        losses.push_back(plan->truth->loss->at(x));
                    }
                    CHECK_BELOW(statisticsOf(losses).median,
                                plan->truth->loss->at(plan->truth->start));
                }
            }
        }
    }

    void slowDriftOfOneMeasurementIsCaught()
    {
        const Experiment experiment{
            .budget = 10'000,
            .problem = {.loss = "rosenbrock"},
            .methods = {{.algorithm = "rdkw", .sequence = "circulant", .measurements = 1}}};
        CHECK_BELOW(resultOf(experiment).outcomes[0].loss, 24.2); // The loss at the start.
    }

    void aBowlIsDescendedFar()
    {
        const Results results =
            run({.replications = 8,
                 .problem = {.loss = "ellipsoid", .sigma = 0.01},
                 .methods = {
                     {}, {.algorithm = "fdsa"}, {.algorithm = "rdkw", .sequence = "circulant"}}});
        for (const MethodResult& method : results.methods)
            CHECK_BELOW(method.curve.back().nmseMedian, 1e-3);
    }

    void unitOfTheLossDoesNotMatter()
    {
        const auto errorAt = [](double unit, const Method& method) {
            const Problem problem{.formula =
                                      concat(unit, "*((x - 2)^2 + 3*(y + 1)^2 + 0.1*(x - 2)^4)"),
                                  .sigma = 0.05 * unit};
            return resultOf(
                       {.replications = 4, .budget = 200, .problem = problem, .methods = {method}})
                .curve.back()
                .nmseMean;
        };
        for (const Method& method : sanitized ? std::vector<Method>(1) : soundMethods()) {
            const Case where(method.algorithm, " ", method.sequence);
            const double plain = errorAt(1, method);
            CHECK_NEAR(errorAt(1e-6, method), plain, 1e-4 * plain);
            CHECK_NEAR(errorAt(1e6, method), plain, 1e-4 * plain);
        }
    }

    void flatLossGivesUsableGains()
    {
        for (const char* formula : {"0", "5"}) {
            const Results results = run({.replications = 2,
                                         .budget = 50,
                                         .problem = {.formula = formula},
                                         .methods = soundMethods()});
            CHECK_HAS(refusalOf(results.experiment), "accepted");
            for (const MethodResult& method : results.methods) {
                CHECK(!method.outcomes[0].diverged);
                CHECK(std::isnan(method.outcomes[0].nmse));
            }
        }
    }

    void gainsDependOnNothingButTheProblemAndTheMethod()
    {
        Experiment experiment{.problem = {.loss = "rosenbrock", .sigma = 0.1}, .methods = {{}}};
        const Schedule first = configOf(experiment).schedule;
        CHECK(configOf({.problem = {.loss = "quadratic"}, .methods = {{}}}).schedule != first);
        experiment.seed = 99;
        experiment.methods.insert(experiment.methods.begin(), {.algorithm = "fdsa"});
        CHECK_EQUAL(configOf(experiment, 1).schedule, first);
    }

    /// lossScalesOf() does not see the wall, so only a trial that takes steps can find it.
    void theTrialTakesStepsInHighDimension()
    {
        SKIP_IF_SANITIZED();
        const auto walled = [](VectorView x) {
            return dot(x, x) + (x[0] > 0.75 && x[0] < 0.95 ? 1e4 : 0);
        };
        const Experiment experiment{
            .replications = 1,
            .budget = 800,
            .problem = {.function = makeLoss(walled), .dimension = 400, .optimum = {0}},
            .methods = {{.algorithm = "fdsa"}}};
        CHECK_BELOW(resultOf(experiment).outcomes[0].loss, 400);
    }

    void itIsSaidWhenNoStepSizePasses()
    {
        const auto warningsOn = [](const char* formula) {
            return warningsBefore({.problem = {.formula = formula}, .methods = {{}}});
        };
        CHECK_HAS(warningsOn("5")[Warning::Kind::DoubtfulGains], "No step size lowered the loss");
        CHECK(warningsOn("x^2 + y^2").empty());
    }

    void givenGainsAreKept()
    {
        const Schedule gains = configOf({.problem = {.loss = "beale"},
                                         .gains = {.alpha = 0.9, .c = 0.3},
                                         .methods = {{.gains = {.c = 0.01}}}})
                                   .schedule;
        CHECK_EQUAL(gains.alpha, 0.9);
        CHECK_EQUAL(gains.c, 0.01);
    }
};

PERTURBLAB_SUITE(CalibrationTest);

} // namespace perturblab::testing

#include "calibration_test.moc"
