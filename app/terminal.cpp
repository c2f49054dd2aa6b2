#include "app/terminal.h"

#include <atomic>
#include <cmath>
#include <condition_variable>
#include <csignal>
#include <iostream>

#if __has_include(<unistd.h>)
#include <unistd.h>
#else
#include <io.h>
#endif

namespace perturblab::app {
namespace {

std::atomic<bool> signalled = false;

void noteSignal(int /*number*/)
{
    signalled = true;
}

} // namespace

Terminal::Terminal()
    // A signal handler may do no more than set a flag, so a thread looks at the flag.
    : watcher_([this](const std::stop_token& closing) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any closed;
          while (!signalled && !closing.stop_requested())
              closed.wait_for(lock, closing, std::chrono::milliseconds(10), [] { return false; });
          if (signalled)
              interruption_.request_stop();
      })
{
    std::signal(SIGINT, noteSignal);
    std::signal(SIGTERM, noteSignal);
}

Terminal::~Terminal()
{
    clearProgress();
}

void Terminal::showProgress(double fraction)
{
    constexpr std::size_t width = 40;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
    if (isatty(2) == 0 || spent.count() < 0.2 || fraction <= 0)
        return;
    const auto filled = static_cast<std::size_t>(std::min(fraction, 1.0) * width);
    std::cerr << "\r[" + std::string(filled, '#') + std::string(width - filled, ' ') + "] " +
                     std::to_string(static_cast<int>(100 * fraction)) + " %, " +
                     std::to_string(std::llround(spent.count() * (1 / fraction - 1))) +
                     " s left\033[K";
    barShown_ = true;
}

void Terminal::clearProgress()
{
    if (barShown_)
        std::cerr << "\r\033[K";
    barShown_ = false;
}

} // namespace perturblab::app
