// Each claim of a built-in lesson is checked against that step's own experiment. The words are
// quoted, so that neither the text nor the experiment can change alone.
#include "core/analysis/noise_profile.h"
#include "core/study/differences.h"
#include "core/study/profiles.h"
#include "core/theory/direction_error.h"
#include "core/theory/limit_law.h"
#include "core/theory/noise_conditions.h"
#include "core/theory/terms.h"
#include "tests/core/lesson/step_run.h"

namespace perturblab::testing {

/// The checks that follow a call are the evidence for these words.
#define CHECK_SUMMARY(lesson, words)                                                               \
    CHECK_HAS(parseBuiltInLessons(someViews).at(lesson).summary, words)

class LessonsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { SKIP_IF_SANITIZED(); }

    void theProblem()
    {
        CHECK_SUMMARY(0, "Two noisy measurements give the slope along one line, and many small "
                         "steps along such lines find the minimum");
        const StepRun pair(0, 2, "it is (y⁺ − y⁻)/2c");
        const Step step = pair.shownStep(0);
        CHECK_NEAR((step.trace.readings[0].value - step.trace.readings[1].value) /
                       (2 * step.trace.c),
                   dot(step.trace.pairs[0].probe, pair.plan->truth->loss->gradientAt(step.from)),
                   4 * 0.02 / 0.3);

        const Step rule = StepRun(0, 3, "new x = x − a · (y⁺ − y⁻)/2c · d").shownStep(0);
        const StepTrace& trace = rule.trace;
        CHECK_NEAR(trace.a, 0.03, 0.001);
        const double slope = (trace.readings[0].value - trace.readings[1].value) / (2 * trace.c);
        CHECK_BELOW(distance(rule.to, plusScaled(rule.from, -trace.a * slope, trace.pairs[0].move)),
                    1e-12);
        CHECK_BELOW(StepRun(0, 4, "Short steps go downhill on average").error(0).q90, 1e-3);

        const StepRun names(0, 5, "Whose steps are all diagonal?");
        const Vector move = plusScaled(names.shownStep(0).to, -1, names.shownStep(0).from);
        CHECK_NEAR(std::abs(move[0] / move[1]), 1, 1e-9);

        const StepRun cloud(0, 6, "run 100 times");
        CHECK_EQUAL(cloud.step.experiment.replications, 100);
        CHECK_EQUAL(cloud.shownIteration(0), 10);
    }

    void isItReallyBetter()
    {
        CHECK_SUMMARY(10, "One start on one problem is no verdict");
        const StepRun victory(10, 1, "More than 200-fold");
        CHECK_BELOW(200 * victory.error(1).median, victory.error(0).median);
        const StepRun tie(10, 2, "they tie");
        CHECK_NEAR(tie.error(0).median / tie.error(1).median, 1, 0.25);

        const StepRun many(10, 3, "their difference could be chance. CMA-ES solves far more");
        std::vector<Method> dropped;
        Study study = comparisonOf(many.step.experiment, dropped);
        study.replications = many.step.experiment.replications;
        const StudyPointer finished = runStudy(study);
        const std::vector<MethodScore> scores = scoresOf(*finished);
        CHECK_BELOW(differenceOf(*finished, 0, 1).interval.low, 0);
        CHECK_BELOW(0, differenceOf(*finished, 0, 1).interval.high);
        CHECK_BELOW(scores[0].score.value + 0.15, scores[2].score.value);
    }

    void learningTheScale()
    {
        CHECK_SUMMARY(11, "needs no gains, and makes a straight valley look round");
        const StepRun round(11, 3, "was given no gains");
        CHECK(!round.config(1).algorithm->takesGains());
        CHECK_BELOW(round.error(1).median, 1e-5);
    }

    void whereNoiseComesFrom()
    {
        CHECK_SUMMARY(
            12, "it changes from place to place, and shared random numbers cancel much of it");
        const auto spreadAt = [](const NoiseProfile& profile, double x) {
            const auto j = std::ranges::lower_bound(profile.x, x) - profile.x.begin();
            Vector errors;
            for (const Vector& values : profile.measured)
                for (auto k = std::max<std::ptrdiff_t>(j - 3, 0); k < j + 4; ++k)
                    errors.push_back(values[k] - profile.loss[k]);
            return statisticsOf(errors).sd;
        };
        const StepRun shop(12, 1, "The dots spread over far more than the line changes");
        const Loss& loss = *shop.plan->truth->loss;
        CHECK_BELOW(5 * (loss.at(Vector{12, 0, 0}) - loss.at(Vector{7, 0, 0})),
                    spreadAt(noiseProfileOf(shop.plan, 0, true, false), 9));
        const NoiseProfile queue =
            noiseProfileOf(StepRun(12, 2, "At the left").plan, 3, true, false);
        CHECK_BELOW(5 * spreadAt(queue, 7), spreadAt(queue, 0));
        // On one day the loss is a line of slope −0.4 up to the demand, and of slope 0.4 beyond it.
        const NoiseProfile days =
            noiseProfileOf(StepRun(12, 3, "Only the slope of that day's line").plan, 0, true, true);
        for (const Vector& day : days.measured)
            for (std::size_t j = 1; j < day.size(); ++j)
                CHECK_BELOW(std::abs(day[j] - day[j - 1]), 0.4001 * (days.x[j] - days.x[j - 1]));
        const StepRun match(12, 4, "more than twice as close to the least loss");
        const auto gapOf = [&](std::size_t method) {
            return match.run->summaries[method].loss.median - match.plan->truth->minimum;
        };
        CHECK_BELOW(2 * gapOf(1), gapOf(0));
    }

    void twoMeasurements()
    {
        CHECK_SUMMARY(1, "While steps are short, it does nearly as much");
        const StepRun axes(1, 1, "four measurements, and it buys an almost exact step");
        const Step exact = axes.shownStep(1);
        const Vector g = axes.plan->truth->loss->gradientAt(exact.from);
        CHECK_EQUAL(exact.trace.readings.size(), 4);
        CHECK(distance(exact.trace.estimate, g) < 0.01 * norm(g));
        const StepRun one(1, 2, "its step is not the gradient's");
        const Terms terms = termsOf(one.plan->methods[0], one.shownStep(0));
        CHECK_BELOW(0.9 * norm(terms[GradientTerm]), norm(terms[DirectionTerm]));
        const StepRun race(1, 3, "SPSA: with the same step sizes");
        CHECK_BELOW(race.error(0).median, race.error(1).q10);
        const StepRun steps(1, 4, "nearly as much as one that measures 100 times");
        CHECK_EQUAL(steps.config(0).iterations, 5000);
        CHECK_EQUAL(steps.config(1).iterations, 100);
        CHECK_EQUAL(steps.config(1).cost, 100);
        CHECK_BELOW(steps.error(0, 0.02).median, 1.5 * steps.error(1).median);
        const StepRun cost(1, 5, "More than 1000-fold");
        CHECK_EQUAL(cost.step.experiment, steps.step.experiment);
        CHECK_BELOW(1000 * cost.error(0).median, cost.error(1).median);
    }

    void spsaAgainstRdkw()
    {
        CHECK_SUMMARY(2,
                      "they suit both methods best, and on them SPSA and RDKW are one algorithm");
        const StepRun signs(2, 1, "so is every step");
        CHECK_EQUAL(signs.finals(0).x.values, signs.finals(1).x.values);
        const StepRun sizes(2, 2, "has a zero diagonal, and RDKW's is symmetric");
        const Matrix spsa = sizes.matrices(0).step;
        const Matrix rdkw = sizes.matrices(1).step;
        CHECK(std::abs(spsa(0, 0)) < 1e-15);
        CHECK(spsa(0, 1) != spsa(1, 0));
        CHECK_EQUAL(rdkw(0, 1), rdkw(1, 0));
        CHECK(sizes.error(0).mean < 1e-3);
        CHECK(sizes.error(1).mean < 1e-3);
        CHECK(sizes.error(0).mean != sizes.error(1).mean);
        const StepRun gaussian(2, 3, "now and then its step is huge");
        CHECK(gaussian.error(0).mean > 1);
        CHECK(gaussian.error(1).mean < 1e-3);
        const StepRun why(2, 4, "It never settles");
        CHECK(std::isnan(why.plan->methods[0].conditions->identityError));
        CHECK(norm(why.matrices(0).mean.values) > 1);
        CHECK(norm(why.matrices(1).mean.values) < 0.2);
        const MeanErrors shown = meanErrors(why.plan->methods[0], why.step.experiment.seed, 100);
        CHECK_EQUAL(shown.singleRuns.size(), 3);
        for (const Vector& run : shown.singleRuns) // Each jumps, even after its first 20 steps.
            CHECK(std::adjacent_find(run.begin() + 20, run.end(), [](double now, double next) {
                      return next > 2 * now;
                  }) != run.end());
        const StepRun best(2, 5, "give the least error in the long run");
        CHECK_BELOW(best.error(2).mean, std::min(best.error(0).mean, best.error(1).mean));
    }

    void rightOnAverage()
    {
        CHECK_SUMMARY(3, "A single step can be far from the steepest way down, but the errors of "
                         "direction average out");
        const StepRun misses(3, 1, "−a d rᵀg = −a g − a (d rᵀ − I) g");
        const Terms terms = termsOf(misses.plan->methods[0], misses.shownStep(0));
        CHECK_BELOW(0.9 * norm(terms[GradientTerm]), norm(terms[DirectionTerm]));
        const DirectionError error = StepRun(3, 2, "1/√400 = 0.05").matrices(0);
        CHECK_EQUAL(error.iteration + 1, 400);
        CHECK_NEAR(norm(error.step.values), std::sqrt(30), 1e-12);
        CHECK_NEAR(norm(error.mean.values) / std::sqrt(30), 0.05,
                   4 * 0.05 / std::sqrt(2 * 15)); // 15 free entries
    }

    void cancelling()
    {
        CHECK_SUMMARY(4, "if the noise is small and the cycle suits the algorithm");
        const auto directionsOf = [](const StepRun& shown, std::size_t method) {
            return sampleSequence(*shown.config(method).scheme, {}).probes;
        };
        const Matrix signs = directionsOf(StepRun(4, 1, "In exactly 8"), 1);
        const Matrix axes = directionsOf(StepRun(4, 2, "The last has −1 in every coordinate"), 2);
        CHECK_EQUAL(signs.rows, 16);
        CHECK_EQUAL(axes.rows, 11);
        for (std::size_t i = 0; i < 10; ++i) {
            CHECK_NEAR(axes(10, i), -1, 1e-12);
            for (std::size_t j = 0; j < i; ++j) {
                CHECK_BELOW(axes(i, j), 0);
                CHECK_BELOW(-5 * axes(i, j), axes(i, i));
                int agreements = 0;
                for (std::size_t k = 0; k < signs.rows; ++k)
                    agreements += signs(k, i) == signs(k, j) ? 1 : 0;
                CHECK_EQUAL(agreements, 8);
            }
        }
        const StepRun cycle(4, 3, "Every 11 steps. The Hadamard cycle needs 16.");
        for (const auto& [method, period] : {std::pair(2U, 11U), {1U, 16U}}) {
            const Vector norms = runningNorms(cycle.plan->methods[method], {}).norms;
            for (std::size_t n = 0; n < norms.size(); ++n)
                QCOMPARE(norms[n] < 1e-9, n % period == 0);
        }
        const StepRun errors(4, 4, "More than 10 000-fold in NMSE");
        CHECK_BELOW(1e4 * errors.error(2).median, errors.error(0).median);
        const StepRun fails(4, 5, "−2.593");
        CHECK_NEAR(sampleSequence(*fails.config(0).scheme, {}).eigenvalues[0].real(), -2.593, 5e-4);
        CHECK(fails.error(0).median > 1);
        CHECK(fails.error(1).median < 1e-6);
    }

    void oneMeasurement()
    {
        CHECK_SUMMARY(5, "the directions must cancel that too; mirroring does");
        const StepRun level(5, 1, "The level, except");
        const Terms terms = termsOf(level.plan->methods[0], level.shownStep(0));
        CHECK(&*std::ranges::max_element(
                  terms, {}, [](const Vector& term) { return norm(term); }) == &terms[LevelTerm]);
        const StepRun balance(5, 2, "ten times the error");
        CHECK_NEAR(balance.error(1).median / balance.error(0).median, 10, 3);
        const StepRun array(5, 3, "more than 100 times lower");
        CHECK_EQUAL(array.config(0).scheme->period(), 32);
        CHECK_EQUAL(array.config(1).scheme->period(), 16);
        CHECK_BELOW(100 * array.error(0).median, array.error(1).median);
        const StepRun mirror(5, 4, "Several hundredfold");
        CHECK_BELOW(300 * mirror.error(0).median, mirror.error(1).median);
    }

    void gains()
    {
        CHECK_SUMMARY(6, "long enough to arrive and short enough not to overshoot");
        const StepRun sizes(6, 1, "from wall to wall");
        CHECK(sizes.error(0).median > 0.1);
        CHECK_BELOW(100 * sizes.error(1).median, sizes.error(2).median);
        const auto across = [run = sizes.run](std::size_t n) {
            return dot(run->methods[2].curve[n].x, Vector{-0.5, std::sqrt(0.75)});
        };
        // The path bounces from wall to wall of the valley, and stays within the picture.
        for (std::size_t n = 0; n < 8; ++n) {
            CHECK(across(n) * across(n + 1) < 0);
            CHECK(std::abs(across(n)) > 0.5);
            CHECK(std::abs(across(n)) < 2);
        }

        const StepRun decay(6, 2, "α = 0.602: its steps add up to infinity");
        for (std::size_t method = 0; method < 3; ++method) {
            CHECK_NEAR(decay.config(method).schedule.stepAt(0), 0.02, 1e-4);
            QCOMPARE(decay.error(method).mean < 0.5 * decay.error(method, 0.1).mean, method == 1);
        }
        const StepRun widths(6, 3, "every run heads for the same wrong point");
        CHECK_BELOW(10 * widths.error(1).median,
                    std::min(widths.error(0).median, widths.error(2).median));
        CHECK(widths.error(2).q90 < 1.2 * widths.error(2).q10);
        CHECK(widths.error(0).q90 > 5 * widths.error(0).q10);
    }

    void whichNoise()
    {
        CHECK_SUMMARY(7, "but on whether its pushes cancel");
        CHECK_BELOW(StepRun(7, 1, "the constant cancels").error(0).q90, 1e-12);
        const StepRun aligned(7, 2, "g = (−σ, 0)");
        CHECK_BELOW(distance(aligned.plan->truth->loss->gradientAt(aligned.finals(0).x.row(0)),
                             Vector{-1, 0}),
                    1e-6);
        const StepRun sums(7, 3, "That of the noise");
        const TermHistory history = termHistory(sums.plan->methods[0], {sums.step.experiment.seed});
        const auto growth = [&](const Matrix& terms) {
            const Vector partial = noiseEvidenceOf(terms, history.a, 1).curves[Decomposition].y;
            return partial.back() - partial[partial.size() / 2];
        };
        CHECK(growth(history.noise) > 3);
        CHECK(std::abs(growth(history.direction)) < 0.5);
    }

    void theLimitLaw()
    {
        CHECK_SUMMARY(8, "A short run still remembers its start, and the law fails");
        const StepRun rate(8, 1, "about 4.6 times smaller");
        CHECK_NEAR(rate.error(0, 0.1).mean / rate.error(0).mean, 4.6,
                   4 * 4.6 * std::sqrt(2 * 1.6 / 1000)); // The squared errors' sd² is 1.6 mean².
        const auto sampleOf = [](const StepRun& stepRun) {
            return sampleAgainst(limitLaw(stepRun.plan->methods[0]), stepRun.plan->methods[0],
                                 stepRun.finals(0), 0, 1);
        };
        const StepRun shape(8, 2, "in which the loss is flattest");
        CHECK_NEAR(sampleOf(shape).inside95, 0.95, 4 * std::sqrt(0.95 * 0.05 / 1000));
        const Matrix covariance = limitLaw(shape.plan->methods[0]).covariance;
        CHECK_NEAR(std::atan2(2 * covariance(0, 1), covariance(0, 0) - covariance(1, 1)) / 2,
                   std::numbers::pi / 6, 1e-6);
        const StepRun early(8, 3, "with a budget of 200 it is wrong");
        CHECK(sampleOf(early).inside95 < 0.5);
    }

    void adaptation()
    {
        CHECK_SUMMARY(9, "when to shorten its steps, and which way the valley runs");
        const StepRun kesten(9, 1, "so far ahead");
        CHECK_BELOW(30 * kesten.error(1).median, kesten.error(0).median);
        const StepRun frame(9, 2, "it gets much farther");
        CHECK_BELOW(100 * frame.error(1).median, frame.error(0).median);
        CHECK(frame.run->methods[1].curve.back().switches > 10);
    }
};

PERTURBLAB_SUITE(LessonsTest);

} // namespace perturblab::testing

#include "lessons_test.moc"
