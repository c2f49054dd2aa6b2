#include "core/study/study_run.h"

#include "core/engine/scoring.h"

#include <mutex>

namespace perturblab {
namespace {

/// Runs a cohort, and scores its recommended points by the true loss after every step.
void runCohort(const PlannedMethod& method, const Cohort& cohort, double least,
               const Tolerances& tolerances, std::span<StudyRun> runs, const std::stop_token& stop)
{
    Batch batch(method, cohort);
    Vector losses(cohort.count);
    for (std::int64_t n = 0; n <= method.config.iterations && batch.state().running() > 0; ++n) {
        batch.advanceTo(method.config.measurementsAt(n), stop);
        score(batch, *method.truth, Metric::Loss, 0, losses);
        for (std::size_t k = 0; k < cohort.count; ++k) {
            StudyRun& run = runs[k];
            if (n == 0) {
                run.lossAtStart = losses[k];
                run.solvedAt.fill(undefined);
            }
            run.finalLoss = losses[k];
            for (std::size_t t = 0; t < toleranceCount; ++t) {
                const bool holds = run.lossAtStart < infinity &&
                                   losses[k] <= least + tolerances[t] * (run.lossAtStart - least);
                run.solvedAt[t] =
                    holds ? std::fmin(run.solvedAt[t], static_cast<double>(batch.time()))
                          : undefined;
            }
        }
    }
    for (std::size_t k = 0; k < cohort.count; ++k) {
        runs[k].isStuck = !(runs[k].finalLoss - least < (runs[k].lossAtStart - least) / 2);
        runs[k].measurements = batch.measurements(k);
        runs[k].ending = batch.state().ending(k);
    }
}

class StudyRunner {
public:
    StudyRunner(const Study& study, const Execution<StudyPointer>& execution)
        : tolerances_(tolerancesOf(study)), pool_(execution), reporter_(execution)
    {
        snapshot_.study = resolved(study);
        snapshot_.problems = problemsOf(snapshot_.study);
        snapshot_.results.resize(snapshot_.problems.size());
        cases_.resize(snapshot_.problems.size());
    }

    StudyPointer run()
    {
        pool_.forEach(cases_.size(), [this](std::size_t i) { prepare(i); });
        for (std::size_t i = 0; i < cases_.size(); ++i)
            listTasks(i);
        pool_.forEach(tasks_.size(), [this](std::size_t i) { runTask(tasks_[i]); });
        snapshot_.fraction = 1;
        snapshot_.finished = true;
        return std::make_shared<StudySnapshot>(std::move(snapshot_));
    }

private:
    struct Case {
        PlanPointer plan;
        std::shared_ptr<ProblemResult> result;
        std::size_t tasksLeft = 0;
    };

    struct Task {
        std::size_t problem;
        std::size_t method;
        Cohort cohort;
        double work;
    };

    void prepare(std::size_t index)
    {
        const StudyProblem& problem = snapshot_.problems[index];
        const Experiment experiment = caseOf(snapshot_.study, problem);
        const bool gainsUseTrueLoss =
            std::ranges::any_of(experiment.methods, [&](const Method& method) {
                const Method combined = withSharedGains(method, experiment.gains);
                return needsScales(combined) && !measuresGains(combined);
            });
        const PlanPointer plan = makePlan(experiment,
                                          problem.least && !gainsUseTrueLoss
                                              ? makeLandscapeWithoutOptimum(problem.problem)
                                              : makeLandscape(problem.problem, pool_.stop()),
                                          pool_.stop());
        const double atOptimum = plan->hasOptimum() ? plan->truth->minimum : undefined;
        const std::vector<StudyRun> runs(plan->replications());
        cases_[index] = {
            plan, std::make_shared<ProblemResult>(ProblemResult{problem.least.value_or(atOptimum),
                                                                {plan->methods.size(), runs}})};
    }

    void listTasks(std::size_t index)
    {
        const Plan& plan = *cases_[index].plan;
        if (!std::isfinite(cases_[index].result->least)) {
            const std::size_t own = index + snapshot_.study.problems.size() - cases_.size();
            throw InputError(concat("problem[", own, "].least"),
                             concat("No minimiser of ", inQuotes(snapshot_.problems[index].name),
                                    " was found, so runs cannot be scored. Give it `least`, the "
                                    "least loss known."));
        }
        for (std::size_t method = 0; method < plan.methods.size(); ++method) {
            const MethodConfig& config = plan.methods[method].config;
            for (const Cohort& cohort :
                 cohortsFor(plan.methods[method], plan.experiment.seed, plan.replications(), 1)) {
                tasks_.push_back({index, method, cohort,
                                  config.work() * static_cast<double>(config.iterations) *
                                      static_cast<double>(cohort.count)});
                totalWork_ += tasks_.back().work;
                ++cases_[index].tasksLeft;
            }
        }
    }

    void runTask(const Task& task)
    {
        Case& problem = cases_[task.problem];
        const PlannedMethod& method = problem.plan->methods[task.method];
        std::vector<StudyRun>& runs = problem.result->runs[task.method];
        runCohort(method, task.cohort, problem.result->least, tolerances_,
                  std::span(runs).subspan(task.cohort.first), pool_.stop());
        if (!method.isRandom())
            std::ranges::fill(runs, StudyRun(runs[0]));

        const std::scoped_lock lock(mutex_);
        snapshot_.fraction += task.work / totalWork_;
        if (--problem.tasksLeft == 0)
            snapshot_.results[task.problem] = problem.result;
        reporter_.report([this] { return std::make_shared<StudySnapshot>(snapshot_); });
    }

    Tolerances tolerances_;
    ThreadPool pool_;
    std::vector<Case> cases_;
    std::vector<Task> tasks_;
    double totalWork_ = 0;

    std::mutex mutex_; ///< Guards the members below, and Case::tasksLeft.
    StudySnapshot snapshot_;
    ProgressReporter<StudyPointer> reporter_;
};

} // namespace

StudyPointer runStudy(const Study& study, const Execution<StudyPointer>& execution)
{
    validate(study);
    return StudyRunner(study, execution).run();
}

} // namespace perturblab
