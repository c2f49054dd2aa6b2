#include "tests/core/support.h"

#include "core/engine/replay.h"
#include "core/engine/simulation.h"
#include "core/outside/outside_runs.h"
#include "core/report/change_text.h"
#include "core/study/study_run.h"

#include <atomic>

namespace perturblab::testing {

class OutsideRunsTest : public QObject {
    Q_OBJECT

    /// In one dimension it measures at 1, 2, 3, … and recommends each point after measuring it.
    class Counter : public MethodProcess {
    public:
        explicit Counter(std::atomic<int>& runs) : runs_(runs) {}

        void send(std::string_view line) override
        {
            if (line.starts_with("run")) {
                ++runs_;
                lines_ = 0;
            }
            isStopped_ = line == "stop";
        }

        std::optional<std::string> receive() override
        {
            ++lines_;
            return isStopped_ ? "done"
                              : concat(lines_ % 2 == 1 ? "measure " : "best ", (lines_ + 1) / 2);
        }

        void kill() override {}

    private:
        std::atomic<int>& runs_;
        std::int64_t lines_ = 0;
        bool isStopped_ = false;
    };

    struct CounterLauncher : MethodLauncher {
        std::unique_ptr<MethodProcess> start(const std::vector<std::string>&) const override
        {
            return std::make_unique<Counter>(runs);
        }

        mutable std::atomic<int> runs = 0;
    };

    static Experiment counting(std::int64_t replications, std::int64_t budget)
    {
        return {.replications = replications,
                .budget = budget,
                .problem = {.formula = "x^2", .dimension = 1},
                .methods = {{.algorithm = "program", .command = {"p"}}}};
    }

private slots:
    void aStepShowsThePointThatWasMeasured()
    {
        const PlanPointer plan = withOutsideRuns(
            makePlan(counting(9, 50)), std::make_shared<CounterLauncher>(), {.threads = 4});
        const Step step = Replay(plan, 0, 8).step(6);
        CHECK_EQUAL(step.from, Vector{6});
        CHECK_EQUAL(step.trace.readings.size(), 1);
        CHECK_EQUAL(step.trace.readings[0].point, Vector{7});
        CHECK_EQUAL(step.trace.readings[0].value, 49.0);
        CHECK_EQUAL(step.to, Vector{7});
    }

    void aThinnedRecordIsSmallAndExactAtItsCheckpoints()
    {
        auto plan = std::make_shared<Plan>(*makePlan(counting(100'000, 3000)));
        plan->experiment.replications = 2; // These two keep the checkpoints of so many.
        const PlanPointer made = withOutsideRuns(plan, std::make_shared<CounterLauncher>());
        const SnapshotPointer finished = simulate(made);
        CHECK_EQUAL(finished->methods[0].curve.size(), 40);
        CHECK_EQUAL(finished->methods[0].curve.back().measurements, 3000);
        for (const Checkpoint& checkpoint : finished->methods[0].curve.subspan(1))
            CHECK_EQUAL(checkpoint.x, Vector{static_cast<double>(checkpoint.measurements)});
    }

    void theRecordStopsGrowingWithTheBudget()
    {
        SKIP_IF_SANITIZED();
        const PlanPointer made =
            withOutsideRuns(makePlan(counting(200, 8000)), std::make_shared<CounterLauncher>());
        const OutsideRun& run = *made->methods[0].config.outside.runs[1];
        CHECK_EQUAL(run.points.rows, 2500);
        CHECK(run.recommendations.rows <= 2500 + mostCheckpoints);
        CHECK_HAS(Replay(made, 0, 1).step(2600).trace.placement, "only the first 2500 points");
        const SnapshotPointer paths = replayPaths(made, 1);
        for (const Checkpoint& checkpoint : paths->methods[0].curve.subspan(1))
            CHECK_EQUAL(checkpoint.x, Vector{static_cast<double>(checkpoint.measurements)});
    }

    void aScriptThatNeverRanIsNotBeaten()
    {
        Experiment experiment = counting(9, 50);
        experiment.methods.emplace_back();
        const SnapshotPointer finished = simulate(withOutsideRuns(makePlan(experiment), nullptr));
        CHECK_HAS(comparisonText(*finished->plan, compareMethods(*finished, 1, 0)),
                  "nothing to compare");
    }

    void aMethodWithoutItsRunsHasNoResult()
    {
        const SnapshotPointer finished = simulate(makePlan(counting(9, 50)));
        CHECK_EQUAL(finished->methods[0].curve.size(), 1);
        CHECK(std::isnan(finished->summaries[0].nmse.mean));
    }

    void aStudyRunsItAgainOnlyWhereItsCaseHasChanged()
    {
        const auto launcher = std::make_shared<CounterLauncher>();
        Study study = studyOf(counting(5, 50));
        const CaseOptions options{launcher, std::make_shared<CellStore>()};
        runStudy(study, {.threads = 3}, options);
        study.methods.insert(study.methods.begin(), {.algorithm = "cma-es"});
        const StudyPointer second = runStudy(study, {}, options);
        CHECK_EQUAL(launcher->runs.load(), 5);
        CHECK_EQUAL(second->results.at(0, 1)->runs[4].finalLoss, 2500.0);
        study.seed = 2;
        runStudy(study, {}, options);
        CHECK_EQUAL(launcher->runs.load(), 10);
    }
};

PERTURBLAB_SUITE(OutsideRunsTest);

} // namespace perturblab::testing

#include "outside_runs_test.moc"
