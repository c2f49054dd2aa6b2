// A lesson's words stay on screen while its sliders move, so they must hold over their whole range.
#include "core/theory/limit_law.h"
#include "core/theory/terms.h"
#include "tests/core/lesson/step_run.h"

#include <set>

namespace perturblab::testing {

class LessonSlidersTest : public QObject {
    Q_OBJECT

    using Claim = std::function<void(const StepRun&)>;

    /// Checks a claim with each slider at both ends and between, and two sliders in every pairing.
    /// Beyond `mostBudget` there are only 100 replications, to save time.
    void checkOverSliders(std::size_t lesson, std::size_t number, std::string_view words,
                          const Claim& claim, double mostBudget = infinity)
    {
        StepRun shown(lesson, number, words);
        const std::vector<Parameter> sliders = shown.step.sliders;
        const std::size_t positions = sliders.size() == 1 ? 13 : 7;
        checked_.emplace(lesson, number);
        for (std::size_t k = 0; k < (sliders.size() == 1 ? positions : positions * positions);
             ++k) {
            std::string where;
            for (std::size_t i = 0; i < sliders.size(); ++i) {
                const auto [low, high] = sliders[i].slider;
                const double share = static_cast<double>(i == 0 ? k % positions : k / positions) /
                                     static_cast<double>(positions - 1);
                const double value = low * std::pow(high / low, share);
                setSliderValue(shown.step.experiment, shown.step.method - 1, sliders[i], value);
                where += concat(sliders[i].key, " = ", value, " ");
            }
            const Case named(where);
            if (static_cast<double>(shown.step.experiment.budget) > mostBudget)
                shown.step.experiment.replications = 100;
            shown.runAgain();
            claim(shown);
        }
    }

    static double stepSizeOf(const StepRun& shown)
    {
        return shown.config(shown.step.method - 1).schedule.a;
    }
    static const Problem& problemOf(const StepRun& shown) { return shown.step.experiment.problem; }
    static double conditionOf(const StepRun& shown)
    {
        return problemOf(shown).parameters.at("condition");
    }

    std::set<std::pair<std::size_t, std::size_t>> checked_;

private slots:
    void initTestCase() { SKIP_IF_SANITIZED(); }

    void theProblem()
    {
        checkOverSliders(0, 2, "The noise puts that off by about σ/c", [](const StepRun& shown) {
            const Step step = shown.shownStep(0);
            const StepTrace& trace = step.trace;
            CHECK_NEAR((trace.readings[0].value - trace.readings[1].value) / (2 * trace.c),
                       dot(trace.pairs[0].probe, shown.plan->truth->loss->gradientAt(step.from)),
                       4 * problemOf(shown).sigma / trace.c / std::numbers::sqrt2);
        });
        checkOverSliders(0, 4, "much longer ones overshoot", [](const StepRun& shown) {
            const double worst =
                std::ranges::max(shown.run->methods[0].curve, {}, [](const Checkpoint& at) {
                    return at.nmse.q90;
                }).nmse.q90;
            CHECK_EQUAL(worst > 1.5, stepSizeOf(shown) > 0.9);
        });
        checkOverSliders(0, 7, "It begins at 1",
                         [](const StepRun& shown) { CHECK_EQUAL(shown.error(0, 0).median, 1); });
    }

    void twoMeasurements()
    {
        checkOverSliders(1, 5, "With p = 1 there is nothing to save, and toward p = 1000",
                         [](const StepRun& shown) {
                             const std::int64_t p = problemOf(shown).dimension;
                             const double gain = shown.error(1).median / shown.error(0).median;
                             CHECK_EQUAL(shown.config(1).cost, p * shown.config(0).cost);
                             if (p == 1)
                                 CHECK_NEAR(std::log(gain), 0, std::log(2));
                             else if (p < 500 || p == 1000)
                                 CHECK_EQUAL(gain > 2, p < 500);
                         });
    }

    void gaussianDirections()
    {
        checkOverSliders(2, 3, "Steps small enough to avoid such jumps are too small to arrive",
                         [](const StepRun& shown) { CHECK_BELOW(0.5, shown.error(0).mean); });
    }

    void rightOnAverage()
    {
        checkOverSliders(3, 1, "it is there even with σ = 0", [](const StepRun& shown) {
            const Terms terms = termsOf(shown.plan->methods[0], shown.shownStep(0));
            CHECK_BELOW(0.5 * norm(terms[GradientTerm]), norm(terms[DirectionTerm]));
            CHECK_BELOW(norm(terms[NoiseTerm]), problemOf(shown).sigma);
        });
        double nearer = 0;
        checkOverSliders(
            3, 3, "The path strays farther from the ideal one", [&](const StepRun& shown) {
                const double farthest = farthestFromIdealPath(shown.step.experiment);
                CHECK_BELOW(std::exchange(nearer, std::min(farthest, 100.0)), farthest);
                CHECK(stepSizeOf(shown) > 0.11 || farthest < 0.3);
                CHECK(stepSizeOf(shown) < 30 || farthest > 100);
            });
    }

    void cancelling()
    {
        double wider = infinity;
        checkOverSliders(4, 4, "Noise narrows the gap, and from about σ = 1 it is gone",
                         [&](const StepRun& shown) {
                             const double gap = shown.error(0).median / shown.error(2).median;
                             CHECK_BELOW(gap, problemOf(shown).sigma < 1 ? std::exchange(wider, gap)
                                                                         : 1.2);
                         });
    }

    void stepsTooLong()
    {
        const std::string words = "the run is thrown much too far to recover";
        StepRun doubled(6, 1, "doubled, from 12.9");
        CHECK_EQUAL(stepSizeOf(doubled), 12.9);
        doubled.step.experiment.methods[2].gains.a = 2 * 12.9;
        CHECK_BELOW(1e6, resultOf(doubled.step.experiment, 2).curve.back().nmseMedian);
        checkOverSliders(6, 1, words, [](const StepRun& shown) {
            CHECK_EQUAL(shown.error(2).median > 1e6, stepSizeOf(shown) > 12.9);
        });
    }

    void whichNoise()
    {
        checkOverSliders(7, 1, "the constant cancels",
                         [](const StepRun& shown) { CHECK_BELOW(shown.error(0).q90, 1e-12); });
        checkOverSliders(7, 2, "g = (−σ, 0)", [](const StepRun& shown) {
            const double sigma = problemOf(shown).sigma;
            CHECK_BELOW(distance(shown.plan->truth->loss->gradientAt(shown.finals(0).x.row(0)),
                                 Vector{-sigma, 0}),
                        1e-3 * sigma);
        });
    }

    void theLimitLaw()
    {
        checkOverSliders(
            8, 3, "Raise the budget, and the runs forget it",
            [](const StepRun& shown) {
                const PlannedMethod& method = shown.plan->methods[0];
                const double inside =
                    sampleAgainst(limitLaw(method), method, shown.finals(0), 0, 1).inside95;
                if (shown.step.experiment.budget <= 200)
                    CHECK_BELOW(inside, 0.5);
                if (shown.step.experiment.budget > 20'000)
                    CHECK_NEAR(inside, 0.95, 4 * std::sqrt(0.95 * 0.05 / 100));
            },
            20'000);
    }

    void scatteredStarts()
    {
        checkOverSliders(10, 2, "With a scatter of 1 or more they tie", [](const StepRun& shown) {
            const double lead = shown.error(0).median / shown.error(1).median;
            CHECK_BELOW(0.75, lead);
            CHECK_EQUAL(lead<1.25, problemOf(shown).scatter[0]> 0.99);
        });
    }

    void learningTheScale()
    {
        bool arrivesInARoundBowl = false;
        checkOverSliders(11, 1, "At a condition of 100 or more", [&](const StepRun& shown) {
            const bool arrives = shown.error(0).median < 0.01;
            CHECK(!arrives || conditionOf(shown) < 99);
            arrivesInARoundBowl = arrivesInARoundBowl || (arrives && conditionOf(shown) == 1);
        });
        CHECK(arrivesInARoundBowl);
        checkOverSliders(11, 2, "the root of the condition", [](const StepRun& shown) {
            const Table& axes = shown.run->methods[0].curve.back().ellipse.axes;
            const auto widthAlong = [&](const Vector& v) {
                return std::hypot(dot(axes[0], v), dot(axes[1], v));
            };
            CHECK_NEAR(widthAlong({std::sqrt(0.75), 0.5}) / widthAlong({-0.5, std::sqrt(0.75)}) /
                           std::sqrt(conditionOf(shown)),
                       1, 0.25);
        });
        checkOverSliders(11, 3, "over 1000 times lower than SPSA, and stays there",
                         [](const StepRun& shown) {
                             CHECK_BELOW(1000 * shown.error(1).median, shown.error(0).median);
                             CHECK_BELOW(shown.error(1).median, 1e-5);
                         });
    }

    void noSliderIsLeftOut()
    {
        for (const Lesson& lesson : parseBuiltInLessons(someViews)) {
            for (std::size_t k = 0; k < lesson.steps.size(); ++k) {
                const Case named(lesson.steps[k].title);
                CHECK_EQUAL(checked_.contains({lesson.number.value_or(0), k + 1}),
                            !lesson.steps[k].sliders.empty());
            }
        }
    }
};

PERTURBLAB_SUITE(LessonSlidersTest);

} // namespace perturblab::testing

#include "lesson_sliders_test.moc"
