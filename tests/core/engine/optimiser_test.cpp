#include "tests/core/support.h"

#include "perturblab/optimiser.h"

namespace perturblab::testing {

class OptimiserTest : public QObject {
    Q_OBJECT

    static double valley(VectorView x)
    {
        double sum = 0;
        for (std::size_t i = 0; i < x.size(); ++i)
            sum += std::cosh(x[i] - 0.3 * x[(i + 1) % x.size()]);
        return sum;
    }

    static Experiment withoutLoss(const std::string& keys, std::int64_t dimension = 3)
    {
        return {.seed = 7,
                .replications = 1,
                .budget = 400,
                .problem = {.dimension = dimension, .start = {1}, .lower = {-0.5}, .upper = {1.05}},
                .gains = {.a = 0.1, .c = 0.2},
                .methods = {methodOf(keys)}};
    }

    static void answer(Optimiser& optimiser)
    {
        Vector values;
        for (const Vector& x : optimiser.ask())
            values.push_back(valley(x));
        optimiser.tell(values);
    }

    static Vector finish(Optimiser& optimiser)
    {
        while (!optimiser.done())
            answer(optimiser);
        return optimiser.recommendation();
    }

private slots:
    void drivenByHandItGivesTheIteratesOfRun()
    {
        for (const char* keys :
             {"", "measurements = 1, mirror = true", "algorithm = 'fdsa', probe_inside = true",
              "algorithm = 'fdsa-forward', blocking = 0",
              "algorithm = 'rdkw', sequence = 'sphere', resamples = 2, average_from = 0.5",
              "step = 'kesten', direction = 'frame-descent'", "algorithm = 'cma-es'",
              "algorithm = 'robust'", "algorithm = 'self-scaling'", "algorithm = 'nelder-mead'"}) {
            // In 70 dimensions a step can take several rounds.
            for (const std::int64_t dimension : {3, 70}) {
                const Case where(keys, ", p = ", dimension);
                Experiment experiment = withoutLoss(keys, dimension);
                Optimiser optimiser(experiment);
                experiment.problem.function = makeLoss(valley);
                experiment.problem.optimum = {0};
                const Outcome outcome = resultOf(experiment).outcomes[0];
                CHECK_EQUAL(finish(optimiser), outcome.x);
                CHECK(outcome.x != Vector(dimension, 1));
                CHECK_EQUAL(optimiser.measurements(), outcome.measurements);
                CHECK_EQUAL(optimiser.ending(), outcome.ending);
            }
        }
    }

    void withALossItChoosesTheGainsOfRun()
    {
        Experiment experiment = withoutLoss("algorithm = 'spsa-newton'");
        experiment.gains = {};
        experiment.problem.function = makeLoss(valley);
        Optimiser optimiser(experiment);
        CHECK_EQUAL(finish(optimiser), resultOf(experiment).outcomes[0].x);
    }

    void withNoLossItMeasuresItsGainsAsRunDoes()
    {
        Experiment experiment = withoutLoss("");
        experiment.gains = {};
        experiment.problem.scale = {1, 0.3, 3};
        Optimiser optimiser(experiment);
        experiment.gains.from = "loss";
        CHECK_HAS(refusalOf([&] { Optimiser{experiment}; }), "[gains.from]");
        experiment.gains.from = "measurements";
        experiment.problem.function = makeLoss(valley);
        CHECK_EQUAL(finish(optimiser), resultOf(experiment).outcomes[0].x);
    }

    void misuseThrowsAndChangesNothing()
    {
        Optimiser careful(withoutLoss(""));
        Optimiser careless(withoutLoss(""));
        QVERIFY_THROWS_EXCEPTION(std::logic_error, careless.tell({1, 2}));
        const Table points = careless.ask();
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, careless.tell({1}));
        QVERIFY_THROWS_EXCEPTION(std::invalid_argument, careless.tell({1, 2, 3}));
        CHECK_EQUAL(careless.ask(), points);
        CHECK_EQUAL(careless.measurements(), 0);
        CHECK(careless.ending().empty());
        answer(careless);
        QVERIFY_THROWS_EXCEPTION(std::logic_error, careless.tell({1, 2}));
        Optimiser moved = std::move(careless);
        CHECK_EQUAL(finish(moved), finish(careful));
        QVERIFY_THROWS_EXCEPTION(std::logic_error, moved.ask());
    }

    void anUndefinedValueEndsTheRunAndSaysSo()
    {
        Optimiser optimiser(withoutLoss(""));
        optimiser.ask();
        optimiser.tell({1, undefined});
        CHECK(optimiser.done());
        CHECK_EQUAL(optimiser.ending(), "undefined");
        CHECK(std::isnan(optimiser.recommendation()[0]));
    }

    void whatCannotBeDrivenIsRefused()
    {
        const auto refusal = [](const Experiment& experiment) {
            return refusalOf([&] { Optimiser{experiment}; });
        };
        CHECK_HAS(refusal({}), "needs a method");
        CHECK_HAS(refusal(withoutLoss("algorithm = 'robbins-monro'")), "measures the gradient");
        CHECK_HAS(refusal(withoutLoss("", 0)), "[problem.dimension]");
    }
};

PERTURBLAB_SUITE(OptimiserTest);

} // namespace perturblab::testing

#include "optimiser_test.moc"
