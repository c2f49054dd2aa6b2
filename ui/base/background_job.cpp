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
    thread_.setMaxThreadCount(1);
    thread_.setExpiryTimeout(-1); // A child process dies with the thread that started it.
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
    stop_.request_stop();
    stop_ = {};
    const std::stop_token stop = stop_.get_token();
    const Post post = [this, stop](std::function<void()> deliver) {
        const auto unlessSuperseded = [this, stop, deliver = std::move(deliver)] {
            if (stop.stop_requested())
                return;
            overdueTimer_.stop();
            deliver();
        };
        QMetaObject::invokeMethod(this, unlessSuperseded, Qt::QueuedConnection);
    };
    thread_.clear();
    thread_.start([this, stop, post, work = std::move(work)] {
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
    stop_.request_stop();
    busy_ = false;
    waiting_ = nullptr;
    overdueTimer_.stop();
    thread_.clear();
}

void BackgroundJob::startDeferred()
{
    if (waiting_)
        start(std::exchange(waiting_, nullptr));
}

} // namespace perturblab::ui
