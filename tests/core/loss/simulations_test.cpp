#include "core/engine/replay.h"
#include "core/theory/limit_law.h"
#include "tests/core/support.h"

#include <numbers>

namespace perturblab::testing {

class SimulationsTest : public QObject {
    Q_OBJECT

    /// Computed independently, with NumPy. The second point is the start plus (0.5, 1, 1.5, …), and
    /// the deviation is that of 40,000 runs there.
    struct Reference {
        const char* name;
        double atStart;
        double atSecond;
        double deviation;
        double least;
    };
    static constexpr std::array<Reference, 8> references{
        {{"newsvendor", 0, -0.2120637706, 0.051, -3.68223383},
         {"queues", 10.9542199, 16.48754579, 0.067, 4.79257249},
         {"deadline", 20.69375, 24.84800772, 12, 8.77157940},
         {"circuit", 2.211133165, -0.09099714901, 0.284, -4.73423085},
         {"match", 0.8176676742, 0.8073428301, 0.125, 0.37754067},
         {"regression", 2.882457933, 485.4237332, 241, 0.09},
         {"controller", 26.23317085, 8.279747111, 1.53, 5.65039625},
         {"stopwatch", 4.349635417, 4.349411253, 6.0, 2}}};

    static Experiment experimentOf(const std::string& loss, const std::string& method = "",
                                   const std::string& keys = "")
    {
        return parseExperiment(concat("replications = 5\nbudget = 40\nproblem = {loss = '", loss,
                                      "'", keys, "}\nmethod = [{", method, "}]"),
                               "test");
    }

    static Vector secondPointOf(Vector start)
    {
        for (std::size_t i = 0; i < start.size(); ++i)
            start[i] += static_cast<double>(i + 1) / 2;
        return start;
    }

    static Vector runsAt(const Loss& loss, const Vector& x, std::size_t count)
    {
        Block point(1, x.size(), undefined);
        point.setPoint(0, x);
        Packs value(1);
        Vector runs(count);
        for (std::size_t k = 0; k < count; ++k) {
            loss.simulate(point, {.seed = 1}, k, value);
            runs[k] = value[0][0];
        }
        return runs;
    }

private slots:
    void eachMeanHasItsReferenceValuesAndIsLeastAtItsMinimisers()
    {
        for (const Reference& reference : references) {
            const Case named(reference.name);
            const Landscape truth = makeLandscape(experimentOf(reference.name).problem);
            CHECK_NEAR(truth.lossAtStart, reference.atStart, 1e-7);
            CHECK_NEAR(truth.loss->at(secondPointOf(truth.start)), reference.atSecond, 1e-7);
            CHECK_EQUAL(truth.source, OptimumSource::ClosedForm);
            for (const Vector& minimiser : truth.minimisers) {
                CHECK_NEAR(truth.loss->at(minimiser), reference.least, 1e-8);
                CHECK_BELOW(norm(truth.loss->gradientAt(minimiser)), 1e-8);
            }
        }
    }

    void runsAverageToTheMeanAndHaveTheReferenceDeviation()
    {
        const std::size_t count = sanitized ? 2000 : 40'000;
        for (const Reference& reference : references) {
            const Case named(reference.name);
            const Landscape truth = makeLandscape(experimentOf(reference.name).problem);
            const Estimate atOptimum = estimateOf(runsAt(*truth.loss, truth.minimisers[0], count));
            CHECK_NEAR(atOptimum.mean, reference.least, 4 * atOptimum.error);
            Vector runs = runsAt(*truth.loss, secondPointOf(truth.start), count);
            const Estimate second = estimateOf(runs);
            CHECK_NEAR(second.mean, reference.atSecond, 4 * second.error);
            for (double& run : runs)
                run = std::pow(run - reference.atSecond, 2);
            // The reference has a sampling error too, and as few as two digits.
            const Estimate variance = estimateOf(runs);
            CHECK_NEAR(variance.mean, std::pow(reference.deviation, 2),
                       4 * std::numbers::sqrt2 * variance.error + 0.04 * variance.mean);
        }
    }

    void sharedNoiseGivesAStepsMeasurementsTheSameLuck()
    {
        // Both probes of the stopwatch are delayed alike, and vary by the same 5 % or so.
        for (const bool shared : {true, false}) {
            Experiment experiment = experimentOf("stopwatch", "gains = {a = 1e-9, c = 1e-6}");
            experiment.methods[0].sharedNoise = shared;
            const PlanPointer plan = makePlan(experiment);
            Replay replay(plan, 0, 0);
            const std::vector<MeasuredPoint> first = replay.step(0).trace.readings;
            CHECK_EQUAL(std::abs(first[0].value - first[1].value) < 1e-5, shared);
            CHECK_BELOW(1e-3, std::abs(first[0].value - replay.step(1).trace.readings[0].value));
        }
    }

    void methodsProbeWithinTheBoundsUnlessToldOtherwise()
    {
        const Experiment inside = experimentOf("newsvendor");
        CHECK(inside.methods[0].probeInside);
        CHECK(!resultOf(inside).outcomes[0].diverged);
        CHECK_EQUAL(parseExperiment(experimentText(inside), "saved"), inside);
        CHECK_EQUAL(resultOf(experimentOf("newsvendor", "probe_inside = false")).outcomes[0].ending,
                    "undefined");
        CHECK(!experimentOf("circuit").methods[0].probeInside);
    }

    void aScaleChangesTheMethodAndNotTheSimulation()
    {
        const auto firstValue = [](const char* keys) {
            return Replay(makePlan(experimentOf("queues", "gains = {a = 1, c = 1e-9}", keys)), 0, 0)
                .step(0)
                .trace.readings[0]
                .value;
        };
        CHECK_NEAR(firstValue(", scale = [1, 2, 4, 8]"), firstValue(""), 1e-6);
    }

    void theCircuitsErrorIsToTheNearestPeriodicCopy()
    {
        const Landscape truth = makeLandscape(experimentOf("circuit").problem);
        Vector far = truth.minimisers.back();
        far[2] += 6 * std::numbers::pi + 0.1;
        Block point(1, far.size(), undefined);
        point.setPoint(0, far);
        Packs error(1);
        truth.squaredErrors(point, error);
        CHECK_NEAR(error[0][0], 0.01, 1e-12);
        CHECK_EQUAL(error[0][1], infinity);
        CHECK_NEAR(truth.loss->at(truth.nearestMinimiser(far)), truth.minimum, 1e-12);
    }

    void whatNeedsAddedNoiseSaysSo()
    {
        for (const char* name : {"regression", "match", "newsvendor"})
            CHECK_HAS(limitLaw(plannedOf(experimentOf(name))).whyNot, "this is a simulation");
        CHECK_HAS(refusalOf([] { experimentOf("queues", "algorithm = 'robbins-monro'"); }),
                  "a simulation gives only the loss");
    }
};

PERTURBLAB_SUITE(SimulationsTest);

} // namespace perturblab::testing

#include "simulations_test.moc"
