#include "ui/base/disk.h"

#include "ui/base/background_job.h"

#include <QCoreApplication>
#include <QPointer>
#include <QThreadPool>

#include <deque>

namespace perturblab::ui {
namespace {

struct Disk {
    Disk()
    {
        thread.setMaxThreadCount(1);
        qAddPostRoutine(finishDiskWork);
    }

    QThreadPool thread;
    // Only the GUI thread uses the members below.
    int awaited = 0;
    std::deque<std::pair<QPointer<QObject>, std::function<void()>>> waiting;
};

Disk& theDisk()
{
    static Disk disk;
    return disk;
}

void releaseThoseWaiting()
{
    Disk& disk = theDisk();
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
    --theDisk().awaited;
    releaseThoseWaiting();
}

} // namespace

void runOnDiskThread(QObject* asker, std::function<DiskReply()> work, DiskFailure failed)
{
    ++theDisk().awaited;
    theDisk().thread.start(
        [alive = QPointer(asker), work = std::move(work), failed = std::move(failed)] {
            DiskReply reply;
            try {
                reply = work();
            } catch (const std::exception& error) {
                reply = [failed, why = QString::fromUtf8(error.what())] {
                    theDisk().waiting.clear();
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
    theDisk().thread.start([whatFailed, work = std::move(work)] {
        try {
            work();
        } catch (const std::exception& error) {
            qWarning("%s: %s", whatFailed, error.what());
        }
    });
}

QObject* beginAwaitedWork(QObject* owner)
{
    ++theDisk().awaited;
    auto* work = new QObject(owner);
    QObject::connect(
        work, &QObject::destroyed, QCoreApplication::instance(),
        [] { deliverReply(nullptr, nullptr); }, Qt::QueuedConnection);
    return work;
}

void awaitWritingBy(BackgroundJob& job)
{
    QObject* writing = beginAwaitedWork(&job);
    QObject::connect(&job, &BackgroundJob::failed, writing, [] { theDisk().waiting.clear(); });
    QObject::connect(&job, &BackgroundJob::finished, writing, [writing] { delete writing; });
}

void afterDiskReplies(QObject* asker, std::function<void()> then)
{
    theDisk().waiting.emplace_back(asker, std::move(then));
    releaseThoseWaiting();
}

bool awaitsDisk()
{
    return theDisk().awaited > 0;
}

void finishDiskWork()
{
    theDisk().thread.waitForDone();
}

} // namespace perturblab::ui
