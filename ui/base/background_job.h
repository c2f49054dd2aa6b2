#pragma once

#include "core/base/worker.h"

#include <QObject>
#include <QTimer>

namespace perturblab::ui {

/// Work on another thread, of which only the newest request is heard from.
class BackgroundJob : public QObject {
    Q_OBJECT

public:
    /// Has a function called on the GUI thread, unless the job has been superseded by then.
    using Post = std::function<void(std::function<void()>)>;
    using Work = std::function<void(const std::stop_token&, const Post&)>;

    explicit BackgroundJob(QObject* parent = nullptr);

    /// Cancels the work under way.
    void start(Work work);
    /// Gives young work a moment to finish first, so that a stream of requests still yields
    /// results.
    void startSoon(Work work);
    /// Ends that moment now.
    void startWaiting();
    void cancel();
    bool isBusy() const { return busy_; }

signals:
    void finished();
    void failed(const QString& why);
    /// Nothing has been posted for so long that what is on screen would mislead.
    void overdue();

private:
    std::uint64_t generation_ = 0;
    bool busy_ = false;
    Work waiting_;
    QTimer graceTimer_;   ///< While it runs, startSoon() lets the work under way finish.
    QTimer overdueTimer_; ///< Runs from a request until something is posted.
    Worker worker_;       ///< Last, so that its thread ends first.
};

} // namespace perturblab::ui
