#include "ui/base/long_task.h"

#include "core/base/parallel.h"
#include "ui/base/progress_dialog.h"

#include <QAbstractEventDispatcher>
#include <QCoreApplication>
#include <QPointer>
#include <QScopedValueRollback>
#include <QThread>

#include <future>
#include <thread>

namespace perturblab::ui {
namespace {

// Only the GUI thread uses these two.
/// That of the drawing under way.
std::stop_token drawingStop;
/// While a task has no dialog to shield the window, clicks and keys are kept for later.
std::function<bool()> holdsInput;

/// Does the work on another thread, and handles events until it has ended. Throws what it throws.
void handleEventsDuring(const std::function<void()>& work)
{
    QAbstractEventDispatcher* dispatcher = QAbstractEventDispatcher::instance();
    std::packaged_task<void()> task(work);
    std::future<void> outcome = task.get_future();
    const std::jthread thread([&] {
        task();
        dispatcher->wakeUp();
    });
    while (outcome.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
        QEventLoop::ProcessEventsFlags flags = QEventLoop::WaitForMoreEvents;
        flags.setFlag(QEventLoop::ExcludeUserInputEvents, holdsInput && holdsInput());
        QCoreApplication::processEvents(flags);
    }
    dispatcher->wakeUp(); // This call may have used up the waking of one that encloses it.
    outcome.get();
}

} // namespace

bool runLongTask(QWidget* parent, const QString& doing,
                 const std::function<void(const TaskControl&)>& task)
{
    const QPointer dialog = new ProgressDialog(doing, parent->window());
    const std::stop_source stop;
    QObject::connect(dialog, &QDialog::rejected,
                     [source = stop]() mutable { source.request_stop(); });
    dialog->openIfSlow();
    const auto progress = [dialog](double fraction) {
        QMetaObject::invokeMethod(QCoreApplication::instance(), [dialog, fraction] {
            if (dialog)
                dialog->setFraction(fraction);
        });
    };
    const QScopedValueRollback<std::function<bool()>> hold(
        holdsInput, [dialog] { return !dialog || dialog->isHidden(); });
    try {
        handleEventsDuring([&] { task({stop.get_token(), progress}); });
    } catch (const std::exception& error) {
        QCoreApplication::sendPostedEvents(); // Or late progress would bring the bar back.
        if (!stop.stop_requested())
            dialog->conclude(QString::fromUtf8(error.what()), Tone::Error);
        else if (dynamic_cast<const Cancelled*>(&error) == nullptr)
            showFailure(parent, "The work failed.", QString::fromUtf8(error.what()));
        return false;
    }
    if (dialog)
        dialog->accept();
    return true;
}

void drawOnGuiThread(const std::stop_token& stop, const std::function<void()>& draw)
{
    std::packaged_task<void()> task([&] {
        throwIfStopped(stop);
        const QScopedValueRollback scope(drawingStop, stop);
        draw();
    });
    QCoreApplication* application = QCoreApplication::instance();
    if (QThread::currentThread() == application->thread())
        task();
    else
        QMetaObject::invokeMethod(
            application, [&] { task(); }, Qt::BlockingQueuedConnection);
    task.get_future().get();
}

void computeForDrawing(const std::function<void(const std::stop_token&)>& compute)
{
    const std::stop_token stop = drawingStop;
    if (stop.stop_possible())
        handleEventsDuring([&] { compute(stop); });
    else
        compute(stop);
    throwIfStopped(stop);
}

} // namespace perturblab::ui
