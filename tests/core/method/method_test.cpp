#include "tests/core/support.h"

#include "core/engine/replay.h"
#include "core/method/newton.h"
#include "core/problem/simulated_objective.h"

#include <set>

namespace perturblab::testing {

class MethodTest : public QObject {
    Q_OBJECT

    static Experiment bowl(const std::string& keys)
    {
        return {.replications = 1,
                .budget = 200,
                .problem = {.loss = "ellipsoid", .dimension = 3, .sigma = 0.05},
                .gains = {.a = 0.1, .offset = 10, .c = 0.2},
                .methods = {methodOf(keys)}};
    }

    static std::vector<Step> stepsOf(const Experiment& experiment)
    {
        const PlannedMethod method = plannedOf(experiment);
        std::vector<Step> steps;
        for (Batch batch(method, {.seed = 1}); batch.time() < method.config.length();)
            steps.push_back(traceStep(batch));
        return steps;
    }

private slots:
    void slopeOfALinearLossIsExactForEveryC()
    {
        for (const char* keys :
             {"algorithm = 'fdsa'", "algorithm = 'fdsa-forward'", "algorithm = 'robbins-monro'",
              "sequence = 'hadamard', resamples = 4",
              "algorithm = 'rdkw', sequence = 'circulant', resamples = 4",
              "algorithm = 'rdkw', sequence = 'circulant', resamples = 4, measurements = 1"}) {
            for (const double c : {1e-3, 0.7, 50.0}) {
                const Case where(keys, ", c = ", c);
                Experiment experiment = bowl(keys);
                experiment.problem = {
                    .formula = "4 + 3*x1 - 2*x2 + x3", .dimension = 3, .optimum = {0}};
                experiment.gains.c = c;
                CHECK_BELOW(distance(stepsOf(experiment)[5].trace.estimate, Vector{3, -2, 1}),
                            1e-8);
            }
        }
    }

    void spsaAndRdkwAgreeOnSignsOnly()
    {
        const auto end = [](const std::string& keys) { return resultOf(bowl(keys)).outcomes[0].x; };
        CHECK_EQUAL(end("algorithm = 'spsa'"), end("algorithm = 'rdkw'"));
        CHECK(end("algorithm = 'spsa', sequence = 'segmented-uniform'") !=
              end("algorithm = 'rdkw', sequence = 'segmented-uniform'"));
    }

    void resampledDirectionsDiffer()
    {
        const StepTrace trace =
            stepsOf(bowl("algorithm = 'rdkw', sequence = 'gaussian', resamples = 3"))[0].trace;
        CHECK_EQUAL(trace.pairs.size(), 3);
        CHECK(trace.pairs[0].probe != trace.pairs[1].probe);
        CHECK(trace.pairs[1].probe != trace.pairs[2].probe);
    }

    void callsNeverExceedTheBudget()
    {
        const std::map<std::string, std::int64_t> costs{
            {"measurements = 2", 2},
            {"measurements = 1", 1},
            {"algorithm = 'fdsa'", 6},
            {"algorithm = 'fdsa-forward'", 4},
            {"algorithm = 'spsa-newton'", 4},
            {"resamples = 3", 6},
            {"blocking = 0.1", 3},
            {"algorithm = 'spsa-newton', resamples = 2, blocking = 0, step = 'kesten', "
             "average_from = 0.5",
             9}};
        for (const auto& [keys, cost] : costs) {
            for (const std::int64_t budget : {10, 37, 100}) {
                const Case where(keys, ", budget ", budget);
                std::int64_t calls = 0;
                Experiment experiment = bowl(keys);
                experiment.budget = budget;
                experiment.gains.a = 1e-3;
                experiment.problem = {
                    .function = makeLoss([&](VectorView x) { return ++calls, dot(x, x); }),
                    .dimension = 3,
                    .optimum = {0}};
                const PlannedMethod method = plannedOf(experiment);
                calls = 0;
                Batch batch(method, {.count = 5});
                batch.advanceTo(method.config.length(), {});
                const std::int64_t start = experiment.methods[0].blocking ? 1 : 0;
                CHECK_EQUAL(calls, 5 * (start + (budget - start) / cost * cost));
                CHECK_EQUAL(batch.measurements(4), calls / 5);
            }
        }
    }

    void iteratesKeepToEachCoordinatesBounds()
    {
        Experiment experiment = bowl("");
        experiment.problem = {.formula = "x1 - x2 + x3",
                              .dimension = 3,
                              .start = {0, 0, 0.5},
                              .lower = {-0.1, -9, 0.5},
                              .upper = {9, 0.2, 0.5}};
        bool probedOutside = false;
        for (const Step& step : stepsOf(experiment)) {
            CHECK(step.to[0] >= -0.1);
            CHECK(step.to[1] <= 0.2);
            CHECK_EQUAL(step.to[2], 0.5);
            probedOutside = probedOutside || step.trace.readings[0].point[0] < -0.1;
        }
        CHECK(probedOutside);
        CHECK_BELOW(distance(resultOf(experiment).outcomes[0].x, Vector{-0.1, 0.2, 0.5}), 0.1);
    }

    void probesInsideStaySymmetricAndWithinTheBounds()
    {
        for (const std::string keys :
             {"algorithm = 'rdkw', sequence = 'gaussian'", "algorithm = 'fdsa'",
              "algorithm = 'spsa-newton'", "algorithm = 'fdsa-forward'"}) {
            const Case method(keys);
            Experiment experiment = bowl(keys + ", probe_inside = true");
            experiment.problem = {.formula = "x1 + x2 + x3",
                                  .dimension = 3,
                                  .start = {0, 0, 1},
                                  .lower = {0, 0, 1},
                                  .upper = {5, 0.1, 1}};
            const Landscape landscape = makeLandscape(experiment.problem);
            for (const Step& step : stepsOf(experiment)) {
                for (const MeasuredPoint& reading : step.trace.readings) {
                    CHECK(landscape.contains(reading.point));
                    CHECK(std::isfinite(norm(step.to)));
                }
                for (const DirectionPair& pair : step.trace.pairs) {
                    const Vector span =
                        plusScaled(step.trace.readings[0].point, -1, step.trace.readings[1].point);
                    CHECK_BELOW(distance(span, scaled(2 * pair.width,
                                                      Vector{pair.probe[0], pair.probe[1], 0})),
                                1e-15);
                }
            }
        }
    }

    void kestenCountsReversals()
    {
        Vector previous(3);
        double reversals = 0;
        for (const Step& step : stepsOf(bowl("step = 'kesten'"))) {
            reversals += dot(step.trace.estimate, previous) < 0 ? 1 : 0;
            CHECK_NEAR(step.trace.a, 0.1 / std::pow(reversals + 11, 0.602), 1e-16);
            previous = step.trace.estimate;
        }
        CHECK(reversals > 5);
        CHECK(reversals < 95);
    }

    void frameSwitchesOnlyWithinItsCriterion()
    {
        for (const std::string criterion : {"frame-descent", "frame-vanishing"}) {
            for (const char* keys :
                 {"conjugate = 'fletcher-reeves'", "algorithm = 'robbins-monro'"}) {
                const Case method(criterion, ", ", keys);
                int switches = 0;
                for (const Step& step :
                     stepsOf(bowl(concat("direction = '", criterion, "', ", keys)))) {
                    const Vector& g = step.trace.estimate;
                    const Vector s = scaled(1 / step.trace.a, plusScaled(step.to, -1, step.from));
                    const double deviation = norm(plusScaled(s, 1, g));
                    switches += step.trace.switched ? 1 : 0;
                    if (!step.trace.switched)
                        CHECK_BELOW(deviation, 1e-12);
                    else if (criterion == "frame-descent") {
                        CHECK(deviation > 0);
                        CHECK(dot(s, g) <= -0.1 * dot(g, g));
                        CHECK(norm(s) <= 10 * norm(g));
                    } else {
                        CHECK(deviation > 0);
                        CHECK(deviation <= std::pow(step.iteration + 1, -0.25));
                    }
                }
                CHECK(switches > 0);
            }
        }
    }

    void conjugateStepIsTakenWheneverItDescendsEnough()
    {
        Experiment experiment = bowl("direction = 'frame-descent', conjugate = 'fletcher-reeves'");
        experiment.budget = 2000;
        Vector last;
        double lastSquare = 0;
        for (const Step& step : stepsOf(experiment)) {
            const Vector& g = step.trace.estimate;
            const Vector candidate = last.empty() ? g : plusScaled(g, dot(g, g) / lastSquare, last);
            const bool accepted = !last.empty() && dot(candidate, g) >= 0.1 * dot(g, g) &&
                                  norm(candidate) <= 10 * norm(g);
            CHECK_EQUAL(step.trace.switched, accepted);
            last = accepted ? candidate : g;
            lastSquare = dot(g, g);
        }
    }

    void blockingUndoesStepsThatRaiseTheLossByMoreThanIsAllowed()
    {
        Experiment experiment = bowl("blocking = 0.05");
        experiment.gains.a = 1;
        const std::vector<Step> steps = stepsOf(experiment);
        double accepted = undefined; // The start's reading is in no step.
        int narrowly = 0;
        for (const Step& step : steps) {
            const MeasuredPoint& reading = step.trace.readings.back();
            CHECK(std::isnan(accepted) || step.trace.undone == (reading.value > accepted + 0.05));
            CHECK_EQUAL(step.to, (step.trace.undone ? step.from : reading.point));
            narrowly += step.trace.undone && reading.value < accepted + 0.1 ? 1 : 0;
            accepted = step.trace.undone ? accepted : reading.value;
        }
        CHECK(narrowly > 0);
    }

    void aRunIsStalledOnlyIfNineStepsInTenAreUndone()
    {
        std::set<std::pair<bool, bool>> seen;
        for (const std::int64_t budget : {100, 200, 400, 800, 3000}) {
            // A lucky reading gets ever harder to beat.
            Experiment experiment = bowl("blocking = 0");
            experiment.budget = budget;
            const std::vector<Step> steps = stepsOf(experiment);
            const auto undone =
                std::ranges::count_if(steps, [](const Step& step) { return step.trace.undone; });
            const bool stalled = 10 * undone >= 9 * std::ssize(steps);
            CHECK_EQUAL(resultOf(experiment).outcomes[0].ending, (stalled ? "stalled" : "budget"));
            seen.emplace(2 * undone > std::ssize(steps), stalled);
        }
        CHECK(seen.contains({true, false}));
        CHECK(seen.contains({true, true}));
    }

    void averagingReportsTheMeanOfTheLateIterates()
    {
        const std::vector<Step> steps = stepsOf(bowl(""));
        Vector mean(3);
        for (std::size_t n = 75; n < 100; ++n)
            addScaled(mean, 1.0 / 25, steps[n].to);
        CHECK_BELOW(distance(resultOf(bowl("average_from = 0.75")).outcomes[0].x, mean), 1e-14);
    }

    void sharedNoiseCancelsInADifference()
    {
        Experiment quiet = bowl("");
        quiet.problem.sigma = 0;
        for (const char* noise : {"gaussian", "heavy-tailed", "correlated", "aligned"}) {
            const Case kind(noise);
            Experiment shared = bowl("shared_noise = true");
            shared.problem.noise = noise;
            CHECK_BELOW(distance(resultOf(shared).outcomes[0].x, resultOf(quiet).outcomes[0].x),
                        1e-12);
        }
    }

    void everyMethodDrawsTheSameNoise()
    {
        const auto errorsOf = [](const std::string& keys) {
            const LossPointer loss = lossOf(bowl(keys).problem);
            Vector errors;
            for (const Step& step : stepsOf(bowl(keys)))
                for (const MeasuredPoint& reading : step.trace.readings)
                    errors.push_back(reading.value - loss->at(reading.point));
            errors.resize(150);
            return errors;
        };
        CHECK(norm(errorsOf("")) > 0.5);
        CHECK_BELOW(distance(errorsOf(""), errorsOf("algorithm = 'fdsa'")), 1e-12);
    }

    void newtonsMeanHessianApproachesTheTrueOne()
    {
        const PlannedMethod method = plannedOf(bowl("algorithm = 'spsa-newton'"));
        const Matrix truth = method.truth->loss->hessianAt(Vector(3), 1);
        const Cohort cohort{.seed = 1, .count = 32};
        NewtonEstimator estimator(method.config, cohort);
        SimulatedObjective objective(*method.truth, false, cohort);
        const Block x(cohort.packs(), 3, 0.5);
        const Packs c(cohort.packs(), broadcast(0.5));
        Round round(cohort.packs(), 3);
        for (int n = 0; n < (sanitized ? 100 : 2000); ++n) {
            estimator.propose(x, c, round);
            objective.measure(round);
            estimator.absorb(round, nullptr);
        }
        Table entries(9);
        for (std::size_t k = 0; k < cohort.count; ++k) {
            Matrix mean(3, 3);
            estimator.meanHessian(k, mean);
            CHECK_BELOW(distance(mean.values, truth.values),
                        (sanitized ? 0.8 : 0.2) * norm(truth.values));
            for (std::size_t i = 0; i < 9; ++i)
                entries[i].push_back(mean.values[i]);
        }
        for (std::size_t i = 0; i < 9; ++i)
            CHECK_NEAR(estimateOf(entries[i]).mean, truth.values[i],
                       4.5 * estimateOf(entries[i]).error);
    }

    void newtonBeatsFirstOrderOnANarrowEllipsoid()
    {
        SKIP_IF_SANITIZED();
        const Results results =
            run({.replications = 40,
                 .budget = 8000,
                 .problem = {.loss = "ellipsoid",
                             .dimension = 4,
                             .sigma = 0.001,
                             .parameters = {{"condition", 1000}}},
                 .methods = {{.algorithm = "spsa"}, {.algorithm = "spsa-newton"}}});
        CHECK_BELOW(results.methods[1].curve.back().nmseMean,
                    results.methods[0].curve.back().nmseMean / 5);
    }

    void momentumStepsAlongTheWeightedMeanOfTheEstimates()
    {
        Vector mean(3);
        for (const Step& step : stepsOf(bowl("direction = 'momentum', beta = 0.75"))) {
            mean = plusScaled(scaled(0.75, mean), 0.25, step.trace.estimate);
            CHECK_BELOW(distance(step.to, plusScaled(step.from, -step.trace.a, mean)), 1e-14);
        }
    }

    void adamFollowsKingmaAndBa()
    {
        Vector m(3);
        Vector v(3);
        for (const Step& step : stepsOf(bowl("algorithm = 'fdsa', direction = 'adam'"))) {
            for (std::size_t i = 0; i < 3; ++i) {
                const double g = step.trace.estimate[i];
                m[i] = 0.9 * m[i] + 0.1 * g;
                v[i] = 0.999 * v[i] + 0.001 * g * g;
                const double move = m[i] / (1 - std::pow(0.9, step.iteration + 1)) /
                                    std::sqrt(v[i] / (1 - std::pow(0.999, step.iteration + 1)));
                CHECK_NEAR(step.to[i], step.from[i] - step.trace.a * move, 1e-13);
            }
        }
        CHECK_HAS(joined(run(bowl("direction = 'adam'")).warnings, " "),
                  "scales all coordinates alike");
    }

    void reshufflingKeepsEachPeriodAndChangesItsSigns()
    {
        const std::vector<Step> plain = stepsOf(bowl("sequence = 'circulant'"));
        const std::vector<Step> shuffled =
            stepsOf(bowl("sequence = 'circulant', reshuffle = true"));
        std::set<Vector> patterns;
        Vector signs(3);
        for (std::size_t n = 0; n < plain.size(); ++n) {
            const DirectionPair& from = plain[n].trace.pairs[0];
            const DirectionPair& to = shuffled[n].trace.pairs[0];
            for (std::size_t i = 0; i < 3; ++i) {
                signs[i] = n % 4 == 0 ? to.probe[i] / from.probe[i] : signs[i];
                CHECK_EQUAL(std::abs(signs[i]), 1);
                CHECK_EQUAL(to.probe[i], signs[i] * from.probe[i]);
                CHECK_EQUAL(to.move[i], signs[i] * from.move[i]);
            }
            patterns.insert(signs);
        }
        CHECK(patterns.size() > 5);
        Experiment quiet = bowl("sequence = 'hadamard', reshuffle = true");
        quiet.problem.sigma = 0;
        CHECK(plannedOf(quiet).isRandom());
        CHECK_HAS(refusalOf([] { methodOf("reshuffle = true"); }),
                  "a random sequence has no period");
    }
};

PERTURBLAB_SUITE(MethodTest);

} // namespace perturblab::testing

#include "method_test.moc"
