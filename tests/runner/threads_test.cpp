#include "tests/core/support.h"

#include "core/base/parallel.h"
#include "core/compare/sweep.h"
#include "core/study/study_run.h"
#include "core/tuning/tuner.h"

#include <future>
#include <latch>
#include <set>

namespace perturblab::testing {

class ThreadsTest : public QObject {
    Q_OBJECT

    /// It would take hours, so a test that fails to stop it times out.
    static Experiment endless()
    {
        return {.replications = 64,
                .budget = 1'000'000'000,
                .problem = {.loss = "quadratic", .sigma = 0.1},
                .gains = {.a = 0.1, .c = 0.1},
                .methods = {{}, {.algorithm = "fdsa"}}};
    }

    static void spinUntilStopped(const std::stop_token& stop)
    {
        for (;; std::this_thread::yield())
            throwIfStopped(stop);
    }

private slots:
    void everyTaskRunsOnceAndThreadsWorkTogether()
    {
        std::vector<int> visits(1000);
        ThreadPool pool(3);
        std::set<std::thread::id> threads;
        std::mutex mutex;
        for (int list = 0; list < 20; ++list) {
            std::latch together(3);
            pool.forEach(visits.size(), [&](std::size_t k) {
                ++visits[k];
                if (k >= 3)
                    return;
                together.arrive_and_wait();
                const std::scoped_lock lock(mutex);
                threads.insert(std::this_thread::get_id());
            });
        }
        CHECK(visits == std::vector<int>(1000, 20));
        CHECK_EQUAL(threads.size(), 3);
    }

    void exceptionFromAUsersLossReachesTheCaller()
    {
        Experiment experiment = endless();
        std::atomic<int> calls = 0;
        experiment.problem = {.function = makeLoss([&](VectorView x) {
                                  return ++calls > 5000 ? throw std::domain_error("mine") : x[0];
                              }),
                              .optimum = {0},
                              .sigma = 1};
        QVERIFY_THROWS_EXCEPTION(std::domain_error, run(experiment, {.threads = 3}));
    }

    void snapshotsGrowAndCanBeReadWhileTheRunGoesOn()
    {
        std::stop_source source;
        std::vector<SnapshotPointer> seen;
        std::vector<std::future<double>> readings;
        const auto lastMean = [](const SnapshotPointer& snapshot) {
            return snapshot->methods[0].curve.back().nmse.mean;
        };
        const auto observer = [&](const SnapshotPointer& snapshot) {
            seen.push_back(snapshot);
            readings.push_back(std::async(std::launch::async, lastMean, snapshot));
            if (seen.size() == 4)
                source.request_stop();
        };
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, simulate(makePlan(endless()), {},
                                {.threads = 3, .stop = source.get_token(), .observer = observer}));
        CHECK_EQUAL(seen.size(), 4);
        for (std::size_t k = 1; k < seen.size(); ++k) {
            CHECK(seen[k]->fraction > seen[k - 1]->fraction);
            CHECK(!seen[k]->finished);
            CHECK_EQUAL(readings[k].get(), lastMean(seen[k]));
        }

        // However the clock cut the run into rounds, it passed through the same numbers.
        const Checkpoint& at = seen.back()->methods[0].curve.back();
        Experiment shorter = endless();
        shorter.gains = seen[0]->plan->experiment.methods[0].gains;
        shorter.budget = std::max<std::int64_t>(at.measurements, 4);
        CHECK_EQUAL(resultOf(shorter).curve.back().nmseMean, at.nmse.mean);
    }

    /// The loss itself shows that a task has begun, so the stop always comes in its midst.
    void everyLongTaskCanBeStoppedFromAnotherThread()
    {
        using Task = std::function<void(const Experiment&, const std::stop_token&)>;
        const std::map<std::string, Task> tasks{
            {"run",
             [](const auto& experiment, const auto& stop) { run(experiment, {.stop = stop}); }},
            {"tune", [](const auto& experiment,
                        const auto& stop) { tune(experiment, {}, {.stop = stop}); }},
            {"study", [](const auto& experiment,
                         const auto& stop) { runStudy(studyOf(experiment), {.stop = stop}); }},
            {"sweep", [](Experiment experiment, const auto& stop) {
                 experiment.vary = {{"sigma", {"1", "2", "3"}}};
                 runSweep(planSweep(experiment), {.stop = stop});
             }}};
        for (const auto& [name, task] : tasks) {
            const Case which(name);
            constexpr int callsBeyondPlanning = 10'000;
            std::atomic<int> calls = 0;
            std::latch underWay(1);
            Experiment experiment = endless();
            experiment.problem = {.function = makeLoss([&](VectorView x) {
                                      if (++calls == callsBeyondPlanning)
                                          underWay.count_down();
                                      return std::sqrt(1 +
                                                       dot(x, x)); // No gain makes a run diverge.
                                  }),
                                  .optimum = {0},
                                  .sigma = 0.1};
            std::stop_source source;
            std::future<void> outcome =
                std::async(std::launch::async, task, experiment, source.get_token());
            underWay.wait();
            source.request_stop();
            QVERIFY_THROWS_EXCEPTION(Cancelled, outcome.get());
        }
    }
};

PERTURBLAB_SUITE(ThreadsTest);

} // namespace perturblab::testing

#include "threads_test.moc"
