#pragma once

#include <QThreadPool>
#include <QTimer>

#include <stop_token>

namespace perturblab::ui {

/// Runs work on another thread. Each request supersedes the last, whose results are then dropped.
class BackgroundJob : public QObject {
    Q_OBJECT

public:
    /// Queues a call on the GUI thread. The call is dropped if the work is superseded first.
    using Post = std::function<void(std::function<void()>)>;
    using Work = std::function<void(const std::stop_token&, const Post&)>;

    explicit BackgroundJob(QObject* parent = nullptr);
    /// Cancels the work, and waits for it to end.
    ~BackgroundJob() override { cancel(); }

    /// Cancels any running work, and starts this work at once.
    void start(Work work);
    /// Like start(), but lets work that has only just begun finish first, so that a stream of
    /// requests still yields results.
    void startSoon(Work work);
    /// Starts the work that startSoon() has deferred, if there is any.
    void startDeferred();
    void cancel();
    bool isBusy() const { return busy_; }

signals:
    void finished();
    void failed(const QString& why);
    /// Nothing has been posted for so long that the old result on screen would mislead.
    void overdue();

private:
    std::stop_source stop_; ///< That of the newest work.
    bool busy_ = false;
    Work waiting_;
    QTimer graceTimer_;   ///< While this runs, startSoon() lets the running work finish.
    QTimer overdueTimer_; ///< Runs from a request until something is posted.
    QThreadPool thread_;  ///< Declared last, so that its thread ends before the rest is destroyed.
};

} // namespace perturblab::ui
