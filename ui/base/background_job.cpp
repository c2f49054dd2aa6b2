#include "ui/base/background_job.h"

#include <perturblab/run.h>

#ifdef __linux__
#include <sys/resource.h>
#endif

namespace perturblab::ui {
namespace {

/// Gives this thread, and any that it starts, a lower priority than the GUI thread. On Linux, Qt's
/// own priorities do nothing except the lowest, which would starve the work on a busy machine.
void lowerThreadPriority()
{
#ifdef __linux__
    setpriority(PRIO_PROCESS, 0, 5); // On Linux this affects only the calling thread.
#endif
}

} // namespace

BackgroundJob::BackgroundJob(QObject* parent) : QObject(parent)
{
    graceTimer_.setSingleShot(true);
    graceTimer_.setInterval(200);
    overdueTimer_.setSingleShot(true);
    overdueTimer_.setInterval(300);
    connect(&graceTimer_, &QTimer::timeout, this, &BackgroundJob::startDeferred);
    connect(&overdueTimer_, &QTimer::timeout, this, &BackgroundJob::overdue);
}

void BackgroundJob::start(Work work)
{
    busy_ = true;
    waiting_ = nullptr;
    graceTimer_.start();
    if (!overdueTimer_.isActive())
        overdueTimer_.start();
    const Post post = [this, generation = ++generation_](std::function<void()> deliver) {
        const auto unlessSuperseded = [this, generation, deliver = std::move(deliver)] {
            if (generation != generation_)
                return;
            overdueTimer_.stop();
            deliver();
        };
        QMetaObject::invokeMethod(this, unlessSuperseded, Qt::QueuedConnection);
    };
    worker_.replace([this, post, work = std::move(work)](const std::stop_token& stop) {
        lowerThreadPriority();
        try {
            work(stop, post);
        } catch (const Cancelled&) {
            return;
        } catch (const std::exception& error) {
            post([this, why = QString::fromUtf8(error.what())] { emit failed(why); });
        }
        post([this] {
            busy_ = false;
            startDeferred();
            if (!busy_)
                emit finished();
        });
    });
}

void BackgroundJob::startSoon(Work work)
{
    if (busy_ && graceTimer_.isActive())
        waiting_ = std::move(work);
    else
        start(std::move(work));
}

void BackgroundJob::cancel()
{
    ++generation_;
    busy_ = false;
    waiting_ = nullptr;
    overdueTimer_.stop();
    worker_.replace(nullptr);
}

void BackgroundJob::startDeferred()
{
    if (waiting_)
        start(std::exchange(waiting_, nullptr));
}

} // namespace perturblab::ui
