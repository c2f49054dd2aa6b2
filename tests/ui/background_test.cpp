#include "core/base/parallel.h"
#include "tests/core/support.h"
#include "tests/ui/driver.h"
#include "ui/base/background_job.h"

#include <latch>
#include <thread>

namespace perturblab::testing {

class BackgroundTest : public QObject {
    Q_OBJECT

    static void spinUntilStopped(const std::stop_token& stop)
    {
        while (!stop.stop_requested())
            std::this_thread::yield();
    }

private slots:
    void newestRequestWins()
    {
        std::vector<int> done;
        std::latch started(1);
        std::latch queued(1);
        ui::BackgroundJob job;
        job.start([&](const std::stop_token& stop, const auto& /*post*/) {
            started.count_down();
            queued.wait();
            throwIfStopped(stop);
            done.push_back(0);
        });
        started.wait();
        for (int k = 1; k <= 3; ++k)
            job.start([&, k](const std::stop_token& stop, const auto& /*post*/) {
                done.push_back(stop.stop_requested() ? -k : k);
            });
        queued.count_down();
        waitUntil([&] { return !job.isBusy(); });
        CHECK_EQUAL(done, std::vector{3});
    }

    void closingStopsTheJob()
    {
        bool stopped = false;
        std::latch started(1);
        {
            ui::BackgroundJob job;
            job.start([&](const std::stop_token& stop, const auto& /*post*/) {
                started.count_down();
                spinUntilStopped(stop);
                stopped = true;
            });
            started.wait();
        }
        CHECK(stopped);
    }
};

PERTURBLAB_SUITE(BackgroundTest);

} // namespace perturblab::testing

#include "background_test.moc"
