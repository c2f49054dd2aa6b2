// Each claim of a built-in lesson is checked against that step's own experiment. The words are
// quoted, so that neither the text nor the experiment can change alone.
#include "core/engine/replay.h"
#include "core/study/profiles.h"
#include "core/theory/direction_error.h"
#include "core/theory/limit_law.h"
#include "core/theory/noise_conditions.h"
#include "core/theory/terms.h"
#include "tests/core/lesson/lesson_views.h"
#include "tests/core/support.h"

namespace perturblab::testing {
namespace {

/// A step of a built-in lesson, with a finished run of its experiment.
class StepRun {
public:
    /// Lessons count from 0, and steps from 1. The test fails unless the step says these words.
    StepRun(std::size_t lesson, std::size_t number, std::string_view words)
        : step(parseBuiltInLessons(someViews).at(lesson).steps.at(number - 1)),
          plan(makePlan(step.experiment)), run(simulate(plan))
    {
        checkHas(replaced(step.text + step.question + step.answer, "\n", " "), words,
                 "the lesson's words", __FILE__, __LINE__);
    }

    const MethodConfig& config(std::size_t method) const { return plan->methods.at(method).config; }
    const Finals& finals(std::size_t method) const { return *run->methods.at(method).finals; }

    Statistics error(std::size_t method, double share = 1) const
    {
        const MethodProgress& progress = run->methods.at(method);
        return progress
            .curve[progress.indexAt(
                std::llround(share * static_cast<double>(step.experiment.budget)))]
            .nmse;
    }

    std::int64_t shownIteration(std::size_t method) const
    {
        return std::llround(*step.playhead) / config(method).cost;
    }
    Step shownStep(std::size_t method) const
    {
        return Replay(plan, method, 0).step(shownIteration(method));
    }

    DirectionError matrices(std::size_t method) const
    {
        return DirectionReplay(plan->methods[method], {step.experiment.seed},
                               {.size = plan->dimension()})
            .at(shownIteration(method));
    }

    LessonStep step;
    PlanPointer plan;
    SnapshotPointer run;
};

/// The farthest that the first replication gets from the ideal path's point of the same step.
double farthestFromIdealPath(const Experiment& experiment)
{
    const PlanPointer plan = makePlan(experiment);
    const SnapshotPointer run = simulate(plan);
    const std::vector<Vector> ideal = idealPath(plan->methods[0], {});
    double farthest = 0;
    for (std::size_t k = 0; k < ideal.size(); ++k)
        farthest = std::max(farthest, distance(ideal[k], run->methods[0].curve[k].x));
    return farthest;
}

} // namespace

class LessonsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { SKIP_IF_SANITIZED(); }

    void theProblem()
    {
        const StepRun pair(0, 2, "it is (y⁺ − y⁻)/2c");
        const Step step = pair.shownStep(0);
        CHECK_NEAR((step.trace.readings[0].value - step.trace.readings[1].value) /
                       (2 * step.trace.c),
                   dot(step.trace.pairs[0].probe, pair.plan->truth->loss->gradientAt(step.from)),
                   4 * 0.02 / 0.3);

        const StepRun names(0, 4, "Whose steps are all diagonal?");
        const Vector move = plusScaled(names.shownStep(0).to, -1, names.shownStep(0).from);
        CHECK_NEAR(std::abs(move[0] / move[1]), 1, 1e-9);

        const StepRun cloud(0, 5, "run 100 times");
        CHECK_EQUAL(cloud.step.experiment.replications, 100);
        CHECK_EQUAL(cloud.shownIteration(0), 10);
    }

    void isItReallyBetter()
    {
        const StepRun victory(10, 1, "More than 200-fold");
        CHECK_BELOW(200 * victory.error(1).median, victory.error(0).median);
        const StepRun tie(10, 2, "No, they tie");
        CHECK_NEAR(tie.error(0).median / tie.error(1).median, 1, 0.25);

        const StepRun many(10, 3, "their intervals overlap almost wholly. CMA-ES solves far more");
        std::vector<std::string> dropped;
        Study study = comparisonOf(many.step.experiment, dropped);
        study.replications = many.step.experiment.replications;
        const std::vector<MethodScore> scores = scoresOf(*runStudy(study));
        CHECK_NEAR(scores[0].score.value, scores[1].score.value, 0.04);
        CHECK_BELOW(scores[0].score.value + 0.15, scores[2].score.value);
    }

    void learningTheScale()
    {
        Experiment creeping =
            StepRun(11, 1, "Long before that, its steps overshoot").step.experiment;
        for (const double a : {0.06, 0.09, 0.13, 0.2, 0.4}) {
            creeping.gains.a = a;
            CHECK_BELOW(0.01, resultOf(creeping).curve.back().nmseMedian);
        }
        const Table axes = StepRun(11, 2, "10 times as long as it is wide")
                               .run->methods[0]
                               .curve.back()
                               .ellipse.axes;
        const auto widthAlong = [&](const Vector& v) {
            return std::hypot(dot(axes[0], v), dot(axes[1], v));
        };
        CHECK_NEAR(widthAlong({std::sqrt(0.75), 0.5}) / widthAlong({-0.5, std::sqrt(0.75)}), 10, 2);

        StepRun round(11, 3, "over 1000 times lower than SPSA, and stays there");
        CHECK_BELOW(1000 * round.error(1).median, round.error(0).median);
        round.step.experiment.problem.parameters["condition"] = 1e4;
        CHECK_BELOW(resultOf(round.step.experiment, 1).curve.back().nmseMedian,
                    10 * round.error(1).median);
    }

    void twoMeasurements()
    {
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
        const StepRun gaussian(2, 3, "is thrown across the plane");
        CHECK(gaussian.error(0).mean > 1);
        CHECK(gaussian.error(1).mean < 1e-3);
        const StepRun why(2, 4, "It never settles");
        CHECK(std::isnan(why.plan->methods[0].conditions->identityError));
        CHECK(norm(why.matrices(0).mean.values) > 1);
        CHECK(norm(why.matrices(1).mean.values) < 0.2);
    }

    void rightOnAverage()
    {
        const StepRun misses(3, 1, "it dwarfs the noise");
        const Terms terms = termsOf(misses.plan->methods[0], misses.shownStep(0));
        CHECK_BELOW(100 * norm(terms[NoiseTerm]), norm(terms[DirectionTerm]));
        const DirectionError error = StepRun(3, 2, "1/√400 = 0.05").matrices(0);
        CHECK_EQUAL(error.iteration + 1, 400);
        CHECK_NEAR(norm(error.step.values), std::sqrt(30), 1e-12);
        CHECK_NEAR(norm(error.mean.values) / std::sqrt(30), 0.05,
                   4 * 0.05 / std::sqrt(2 * 15)); // 15 free entries
        Experiment clinging = StepRun(3, 3, "ten times as long").step.experiment;
        const double near = farthestFromIdealPath(clinging);
        *clinging.gains.a *= 10;
        CHECK(near < 0.3);
        CHECK(farthestFromIdealPath(clinging) > 1.5 * near);
    }

    void cancelling()
    {
        const StepRun cycle(4, 1, "Every 11 steps. The Hadamard cycle needs 16.");
        for (const auto& [method, period] : {std::pair(2U, 11U), {1U, 16U}}) {
            const Vector norms = runningNorms(cycle.plan->methods[method], {}).norms;
            for (std::size_t n = 0; n < norms.size(); ++n)
                QCOMPARE(norms[n] < 1e-9, n % period == 0);
        }
        StepRun errors(
            4, 2,
            "More than 10 000-fold in NMSE. With noise the gap narrows, but the order stays.");
        CHECK_BELOW(1e4 * errors.error(2).median, errors.error(0).median);
        errors.step.experiment.problem.sigma = 0.01;
        errors.run = simulate(makePlan(errors.step.experiment));
        CHECK(errors.error(2).median < errors.error(1).median);
        CHECK(errors.error(1).median < errors.error(0).median);
        CHECK_BELOW(errors.error(0).median, 1e3 * errors.error(2).median);
        const StepRun fails(4, 3, "−2.593");
        CHECK_NEAR(sampleSequence(*fails.config(0).scheme, {}).eigenvalues[0].real(), -2.593, 5e-4);
        CHECK(fails.error(0).median > 1);
        CHECK(fails.error(1).median < 1e-6);
    }

    void oneMeasurement()
    {
        const StepRun level(5, 1, "The level.");
        const Terms terms = termsOf(level.plan->methods[0], level.shownStep(0));
        CHECK(&*std::ranges::max_element(
                  terms, {}, [](const Vector& term) { return norm(term); }) == &terms[LevelTerm]);
        const StepRun balance(5, 2, "ten times the error");
        CHECK_NEAR(balance.error(1).median / balance.error(0).median, 10, 3);
        const StepRun array(5, 3, "more than 100 times lower");
        CHECK_BELOW(100 * array.error(0).median, array.error(1).median);
        const StepRun mirror(5, 4, "More than 300-fold");
        CHECK_BELOW(300 * mirror.error(0).median, mirror.error(1).median);
    }

    void gains()
    {
        StepRun sizes(6, 1, "twice as long again");
        CHECK(sizes.error(0).median > 0.1);
        CHECK(sizes.error(1).median < 1e-3);
        const auto across = [run = sizes.run](std::size_t n) {
            return dot(run->methods[2].curve[n].x, Vector{-0.5, std::sqrt(0.75)});
        };
        // The path bounces from wall to wall of the valley, and stays within the picture.
        for (std::size_t n = 0; n < 8; ++n) {
            CHECK(across(n) * across(n + 1) < 0);
            CHECK(std::abs(across(n)) > 0.5);
            CHECK(std::abs(across(n)) < 2);
        }
        *sizes.step.experiment.methods[2].gains.a *= 2;
        CHECK_BELOW(1e6, resultOf(sizes.step.experiment, 2).curve.back().nmseMedian);

        const StepRun decay(6, 2, "α = 0.602: its steps add up to infinity");
        for (std::size_t method = 0; method < 3; ++method) {
            CHECK_NEAR(decay.config(method).schedule.stepAt(0), 0.02, 1e-4);
            QCOMPARE(decay.error(method).mean < 0.5 * decay.error(method, 0.1).mean, method == 1);
        }
        const StepRun widths(6, 3, "every run settles on the same wrong point");
        CHECK_BELOW(10 * widths.error(1).median,
                    std::min(widths.error(0).median, widths.error(2).median));
        CHECK(widths.error(2).q90 < 1.2 * widths.error(2).q10);
        CHECK(widths.error(0).q90 > 5 * widths.error(0).q10);
    }

    void whichNoise()
    {
        CHECK_BELOW(StepRun(7, 1, "the constant cancels").error(0).q90, 1e-12);
        const StepRun aligned(7, 2, "g = (−1, 0)");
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
        const StepRun rate(8, 1, "about 4.6 times smaller");
        CHECK_NEAR(rate.error(0, 0.1).mean / rate.error(0).mean, 4.6,
                   4 * 4.6 * std::sqrt(2 * 1.6 / 1000)); // The squared errors' sd² is 1.6 mean².
        const auto sampleOf = [](const StepRun& stepRun) {
            return sampleAgainst(limitLaw(stepRun.plan->methods[0]), stepRun.plan->methods[0],
                                 stepRun.finals(0), 0, 1);
        };
        const StepRun shape(8, 2, "Along the floor of the valley");
        CHECK_NEAR(sampleOf(shape).inside95, 0.95, 4 * std::sqrt(0.95 * 0.05 / 1000));
        const Matrix covariance = limitLaw(shape.plan->methods[0]).covariance;
        CHECK_NEAR(std::atan2(2 * covariance(0, 1), covariance(0, 0) - covariance(1, 1)) / 2,
                   std::numbers::pi / 6, 1e-6);
        const StepRun early(8, 3, "stopped after 100 steps");
        CHECK_EQUAL(early.config(0).iterations, 100);
        CHECK(sampleOf(early).inside95 < 0.5);
    }

    void adaptation()
    {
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
