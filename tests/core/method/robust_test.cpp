#include "core/base/random.h"
#include "core/engine/ask_tell_run.h"
#include "core/study/profiles.h"
#include "core/study/study_file.h"
#include "core/theory/direction_error.h"
#include "perturblab/optimiser.h"
#include "tests/core/support.h"

namespace perturblab::testing {

class RobustTest : public QObject {
    Q_OBJECT

    /// Takes a point and a standard normal number.
    using Measure = std::function<double(const Vector&, double)>;

    static Experiment experimentOf(Problem problem, std::int64_t budget = 1000,
                                   std::int64_t seed = 1)
    {
        problem.dimension = std::ssize(problem.start);
        return {.seed = seed,
                .replications = 1,
                .budget = budget,
                .problem = problem,
                .methods = {{.algorithm = "robust"}}};
    }

    static Vector answerOf(const Experiment& experiment, const Measure& measure)
    {
        Optimiser optimiser(experiment);
        RandomNumbers random(experiment.seed, 0, 0);
        const Domain domain = domainOf(experiment.problem);
        while (!optimiser.done()) {
            Vector values;
            for (const Vector& x : optimiser.ask()) {
                check(domain.contains(x) && std::isfinite(norm(x)), "x is within the bounds",
                      __FILE__, __LINE__);
                values.push_back(measure(x, random.normal()));
            }
            optimiser.tell(values);
        }
        return optimiser.recommendation();
    }

    /// Over 21 seeds, the distance from `best` that 90 % of the answers are within.
    static double usualMiss(const Problem& problem, const Vector& best, const Measure& measure)
    {
        Vector misses(21);
        for (std::size_t k = 0; k < misses.size(); ++k)
            misses[k] = distance(
                answerOf(experimentOf(problem, 1000, static_cast<std::int64_t>(k)), measure), best);
        return quantile(misses, 0.9);
    }

    static double bowl(const Vector& x) { return std::pow(distance(x, Vector(x.size(), 1)), 2); }

private slots:
    void theUnitAndTheLevelOfTheLossDoNotMatter()
    {
        const Experiment experiment = experimentOf({.start = {3, -2, 5}}, 160);
        const Vector plain =
            answerOf(experiment, [](const Vector& x, double z) { return bowl(x) + z; });
        for (const auto& [unit, level] : {std::pair(1e-30, 0.0), {1e30, 0.0}, {1.0, -1e4}}) {
            const Case named(unit, " ", level);
            const auto measure = [unit = unit, level = level](const Vector& x, double z) {
                return level + unit * (bowl(x) + z);
            };
            CHECK_BELOW(distance(answerOf(experiment, measure), plain), 1e-6);
        }
    }

    void itFindsAMinimumOnABoundAndLeavesAStartOnOne()
    {
        const Measure exact = [](const Vector& x, double) { return bowl(x); };
        const Measure noisy = [](const Vector& x, double z) { return bowl(x) + 0.1 * z; };
        const Problem corner{.start = {6, 3, 4}, .lower = {2, -5, 4}, .upper = {6, 9, 4}};
        CHECK_BELOW(usualMiss(corner, {2, 1, 4}, exact), 1e-6);
        CHECK_BELOW(usualMiss(corner, {2, 1, 4}, noisy), 0.1);
        CHECK_BELOW(usualMiss({.start = {0, 0}, .lower = {0}}, {1, 1}, noisy), 0.2);
        CHECK_BELOW(
            usualMiss({.start = {3, 3}, .lower = {-1e100}, .upper = {1e100}}, {1, 1}, exact), 1e-6);
    }

    void aCycleIsOneRoundInWhichEachPairSharesASeed()
    {
        for (const std::size_t p : {1, 2, 5, 30}) {
            const Case named(p);
            Experiment experiment = experimentOf({.formula = "sum(x^2)", .start = Vector(p, 1)});
            experiment.methods[0].sharedNoise = true;
            AskTellRun run(*makePlan(experiment), 0, 0);
            const std::vector<Vector> points = run.ask();
            CHECK_EQUAL(points.size(), 2 * p + 2 + p / 10);
            std::size_t pairs = 0;
            for (std::size_t k = 0; k < points.size(); ++k) {
                if (!run.drawsAnew(k) || points[k] == Vector(p, 1))
                    continue;
                ++pairs;
                CHECK(!run.drawsAnew(k + 1));
                CHECK_BELOW(distance(plusScaled(points[k], 1, points[k + 1]), Vector(p, 2)), 1e-12);
            }
            CHECK_EQUAL(pairs, p);
        }
    }

    void itSurvivesWhatRealProgramsPrint()
    {
        const std::map<std::string, Measure> programs{
            {"NaN nearby",
             [](const Vector& x, double z) {
                 return x[0] + x[1] < 1.5 ? undefined : bowl(x) + 0.3 * z;
             }},
            {"NaN at random",
             [](const Vector& x, double z) { return z > 1 ? undefined : bowl(x) + 0.3 * z; }},
            {"NaN at the start",
             [](const Vector& x, double z) { return x[0] > 2.5 ? undefined : bowl(x) + 0.3 * z; }},
            {"a penalty",
             [](const Vector& x, double z) {
                 return x[0] + x[1] < 1.5 || x[2] > 3.5 ? 1e10 : bowl(x) + 0.3 * z;
             }},
            {"whole numbers", [](const Vector& x, double) { return std::round(bowl(x)); }},
            {"no noise at the start",
             [](const Vector& x, double z) {
                 return bowl(x) + 0.1 * distance(x, Vector(3, 3)) * z;
             }},
            {"spikes",
             [](const Vector& x, double z) { return bowl(x) + (z > 1.6 ? 100 : 0.3 * z); }}};
        for (const auto& [name, measure] : programs) {
            const Case named(name);
            CHECK_BELOW(usualMiss({.start = {3, 3, 3}}, {1, 1, 1}, measure), 0.5); // From 3.5.
        }
    }

    void aGoodStartInAWideBoxIsKept()
    {
        for (const Problem& problem :
             {Problem{.start = {1.5, 0.6}, .lower = {-1000}, .upper = {1000}},
              {.start = {0, 0.6}, .lower = {-1000}, .upper = {1000}},
              {.start = {0, 0.6}, .lower = {0}, .upper = {1000}}}) {
            const Case named(problem.start[0], " from ", problem.lower[0]);
            CHECK_BELOW(
                usualMiss(problem, {1, 1},
                          [](const Vector& x, double z) { return -std::exp(-bowl(x)) + 0.02 * z; }),
                0.2);
        }
    }

    void aTinyStartFreezesNothingAndATinyUnitIsKept()
    {
        const Measure noisy = [](const Vector& x, double z) { return bowl(x) + 0.1 * z; };
        CHECK_BELOW(usualMiss({.start = {1e-9, 3}}, {1, 1}, noisy), 0.1);
        CHECK_BELOW(usualMiss({.start = {1e-9, 3}}, {1, 1},
                              [](const Vector& x, double) { return bowl(x); }),
                    1e-6);
        CHECK_BELOW(usualMiss({.start = {1e-9, 1e-9}, .lower = {0}}, {1, 1}, noisy), 0.2);
        CHECK_BELOW(usualMiss({.start = {3e-9, 2e-9}}, {1e-9, 1e-9},
                              [&](const Vector& x, double z) { return noisy(scaled(1e9, x), z); }),
                    1e-10);
    }

    void itFindsAMinimumThatIsAMillionProbesAway()
    {
        CHECK_BELOW(usualMiss({.start = {1, 1}}, {1e6, 1},
                              [](const Vector& x, double z) {
                                  return bowl({x[0] - 1e6 + 1, x[1]}) + z;
                              }),
                    1);
    }

    void aVariableWithoutEffectStaysFiniteAndSpoilsNothing()
    {
        const Experiment experiment = experimentOf({.start = {3, 3}}, 20'000);
        const Vector x = answerOf(experiment, [](const Vector& at, double z) {
            return std::pow(at[0] - 1, 2) + 0.1 * z;
        });
        CHECK_NEAR(x[0], 1, 0.05);
        CHECK_BELOW(std::abs(x[1]), 1e7);
        CHECK_EQUAL(answerOf(experiment, [](const Vector&, double) { return 7.0; }), Vector{3, 3});
    }

    void itsDirectionErrorsCancelOverEachCycle()
    {
        const PlannedMethod method =
            plannedOf(experimentOf({.loss = "rosenbrock", .start = {-1, 1, 2}, .sigma = 0.1}, 80));
        const Vector norms = runningNorms(method, {.seed = 1}).norms;
        CHECK_EQUAL(norms.size(), 81);
        for (std::size_t n = 8; n < norms.size(); n += 8) {
            CHECK_BELOW(norms[n], 1e-9);
            CHECK_NEAR(norms[n - 6], std::sqrt(6), 1e-9); // ‖r rᵀ − I‖² = p(p − 1) for ‖r‖² = p.
        }
    }

    void itWorksInTwoHundredDimensions()
    {
        SKIP_IF_SANITIZED();
        Experiment experiment =
            experimentOf({.loss = "ellipsoid", .start = Vector(200, 1), .sigma = 0.1}, 10'000);
        CHECK_BELOW(resultOf(experiment).curve.back().nmseMedian, 0.01);
        resize(experiment.problem, 201);
        CHECK_HAS(refusalOf(experiment), "The limit for robust is 200 dimensions");
    }

    /// The standard error of each score is below 1 here.
    void itKeepsItsScoresOnTheSimulations()
    {
        SKIP_IF_SANITIZED();
        Study study = studyPresetNamed("simulations");
        study.methods.resize(1);
        study.replications = 100;
        for (const auto& [factor, shared, least] :
             {std::tuple(200, false, 0.52), {200, true, 0.60}, {50, false, 0.35}}) {
            const Case named(factor, " ", shared);
            study.budgetFactor = factor;
            study.methods[0].sharedNoise = shared;
            const MethodScore score = scoresOf(*runStudy(study))[0];
            CHECK_BELOW(least, score.score.value);
            CHECK_BELOW(score.stuck, factor == 200 ? 0.02 : 0.1);
        }
    }
};

PERTURBLAB_SUITE(RobustTest);

} // namespace perturblab::testing

#include "robust_test.moc"
