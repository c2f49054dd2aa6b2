#include "app/signal_guard.h"

#include "core/io/file_set.h"
#include "ui/program/process.h"

#include <condition_variable>
#include <csignal>

namespace perturblab::app {
namespace {

std::atomic<int> receivedSignal = 0;

void noteSignal(int number)
{
    receivedSignal = number;
}

} // namespace

SignalGuard::SignalGuard(std::function<void()> beforeExit)
    : beforeExit_(std::move(beforeExit)),
      watcher_([this](const std::stop_token& closing) { watch(closing); })
{
    std::vector<int> signalNumbers{SIGINT, SIGTERM};
#ifdef SIGHUP
    signalNumbers.insert(signalNumbers.end(), {SIGHUP, SIGQUIT});
#endif
    for (const int number : signalNumbers) {
        if (std::signal(number, noteSignal) == SIG_IGN)
            std::signal(number, SIG_IGN); // It stays ignored, as under nohup.
        else
            caught_.push_back(number);
    }
}

SignalGuard::~SignalGuard()
{
    for (const int number : caught_)
        std::signal(number, SIG_DFL);
    dieIfSignalled();
}

void SignalGuard::deferDuring(const std::function<void(const std::stop_token&)>& work)
{
    isDeferring_ = true;
    work(interrupted_.get_token());
    isDeferring_ = false;
    dieIfSignalled();
}

/// A signal handler may do no more than set a flag, so this thread looks at the flag.
void SignalGuard::watch(const std::stop_token& closing)
{
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any closed;
    const auto pause = [&](std::chrono::milliseconds time) {
        closed.wait_for(lock, closing, time, [] { return false; });
    };
    while (receivedSignal == 0 && !closing.stop_requested())
        pause(std::chrono::milliseconds(25));
    interrupted_.request_stop();
    if (isDeferring_)
        pause(std::chrono::seconds(10));
    dieIfSignalled();
}

void SignalGuard::dieIfSignalled() const
{
    const int number = receivedSignal;
    if (number == 0)
        return;
    const auto fileLock = FileSet::abandonAll();
    ui::endAllChildProcesses();
    beforeExit_();
    std::signal(number, SIG_DFL);
    std::raise(number);
    // raise() does not end a process with PID 1, as in a container.
    std::_Exit(128 + number);
}

} // namespace perturblab::app
