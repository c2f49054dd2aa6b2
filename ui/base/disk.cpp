#include "ui/base/disk.h"

#include "ui/base/background_job.h"

#include <QCoreApplication>
#include <QPointer>
#include <QThreadPool>

#include <deque>

namespace perturblab::ui {
namespace {

struct DiskQueue {
    DiskQueue()
    {
        thread.setMaxThreadCount(1);
        qAddPostRoutine(finishDiskWork);
    }

    QThreadPool thread;
    // Only the GUI thread uses the members below.
    int awaited = 0;
    std::deque<std::pair<QPointer<QObject>, std::function<void()>>> waiting;
};

DiskQueue& diskQueue()
{
    static DiskQueue disk;
    return disk;
}

void runWaitingCallbacks()
{
    DiskQueue& disk = diskQueue();
    while (disk.awaited == 0 && !disk.waiting.empty()) {
        const auto [asker, then] = std::move(disk.waiting.front());
        disk.waiting.pop_front();
        if (asker)
            then();
    }
}

void deliverReply(const QPointer<QObject>& asker, const DiskReply& reply)
{
    if (asker)
        reply();
    --diskQueue().awaited;
    runWaitingCallbacks();
}

} // namespace

void runOnDiskThread(QObject* asker, std::function<DiskReply()> work, DiskFailure failed)
{
    ++diskQueue().awaited;
    diskQueue().thread.start(
        [alive = QPointer(asker), work = std::move(work), failed = std::move(failed)] {
            DiskReply reply;
            try {
                reply = work();
            } catch (const std::exception& error) {
                reply = [failed, why = QString::fromUtf8(error.what())] {
                    diskQueue().waiting.clear();
                    failed(why);
                };
            }
            QMetaObject::invokeMethod(
                QCoreApplication::instance(),
                [alive, reply = std::move(reply)] { deliverReply(alive, reply); },
                Qt::QueuedConnection);
        });
}

void queueDiskWork(const char* whatFailed, std::function<void()> work)
{
    diskQueue().thread.start([whatFailed, work = std::move(work)] {
        try {
            work();
        } catch (const std::exception& error) {
            qWarning("%s: %s", whatFailed, error.what());
        }
    });
}

void awaitWritingBy(BackgroundJob& job)
{
    // The reply is awaited for as long as this child of the job lives.
    ++diskQueue().awaited;
    auto* writing = new QObject(&job);
    QObject::connect(
        writing, &QObject::destroyed, QCoreApplication::instance(),
        [] { deliverReply(nullptr, nullptr); }, Qt::QueuedConnection);
    QObject::connect(&job, &BackgroundJob::failed, writing, [] { diskQueue().waiting.clear(); });
    QObject::connect(&job, &BackgroundJob::finished, writing, [writing] { delete writing; });
}

void afterDiskReplies(QObject* asker, std::function<void()> then)
{
    diskQueue().waiting.emplace_back(asker, std::move(then));
    runWaitingCallbacks();
}

bool awaitsDisk()
{
    return diskQueue().awaited > 0;
}

void finishDiskWork()
{
    diskQueue().thread.waitForDone();
}

} // namespace perturblab::ui
