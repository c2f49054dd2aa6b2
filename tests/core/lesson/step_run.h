#pragma once

#include "core/engine/replay.h"
#include "core/experiment/parameter_edits.h"
#include "core/theory/direction_error.h"
#include "tests/core/lesson/lesson_views.h"
#include "tests/core/support.h"

namespace perturblab::testing {

/// A step of a built-in lesson, with a finished run of its experiment.
class StepRun {
public:
    /// Lessons count from 0, and steps from 1. The test fails unless the step says these words.
    StepRun(std::size_t lesson, std::size_t number, std::string_view words)
        : step(parseBuiltInLessons(someViews).at(lesson).steps.at(number - 1)),
          plan(makePlan(step.experiment)), run(simulate(plan))
    {
        checkHas(replaced(step.text + step.equation + step.question + step.answer, "\n", " "),
                 words, "the lesson's words", __FILE__, __LINE__);
    }

    /// For after a change to `step`.
    void runAgain()
    {
        plan = makePlan(step.experiment);
        run = simulate(plan);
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
inline double farthestFromIdealPath(const Experiment& experiment)
{
    const PlanPointer plan = makePlan(experiment);
    const SnapshotPointer run = simulate(plan);
    const std::vector<Vector> ideal = idealPath(plan->methods[0], {});
    double farthest = 0;
    for (std::size_t k = 0; k < ideal.size(); ++k)
        farthest = std::max(farthest, distance(ideal[k], run->methods[0].curve[k].x));
    return farthest;
}

} // namespace perturblab::testing
