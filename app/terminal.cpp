#include "app/terminal.h"

#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <iostream>

#if __has_include(<unistd.h>)
#include <unistd.h>
#else
#include <io.h>
#endif

#include "core/base/text.h"

namespace perturblab::app {

Terminal::Terminal()
{
#ifdef SIGPIPE
    std::signal(SIGPIPE, SIG_IGN); // Writing to a closed pipe then fails with EPIPE.
#endif
}

Terminal::~Terminal()
{
    clearProgress();
}

void Terminal::print(const std::function<void(std::ostream&)>& write)
{
    clearProgress();
    std::ostream out(std::cout.rdbuf());
    out.exceptions(std::ios::badbit);
    try {
        write(out);
        out.flush();
    } catch (const std::ios::failure&) {
        outputFailed_ = outputFailed_ || errno != EPIPE;
    }
}

void Terminal::throwIfOutputFailed() const
{
    if (outputFailed_)
        throw std::runtime_error("The standard output could not be written.");
}

void Terminal::beginPhase(std::string name)
{
    phase_ = std::move(name);
    started_ = std::chrono::steady_clock::now();
}

void Terminal::showProgress(double fraction, std::optional<double> secondsLeft)
{
    constexpr std::size_t width = 20;
    const auto now = std::chrono::steady_clock::now();
    const std::chrono::duration<double> spent = now - started_;
    if (spent.count() < 0.2 || now - lastShown_ < std::chrono::milliseconds(20) || fraction <= 0 ||
        isatty(2) == 0)
        return;
    lastShown_ = now;
    const auto filled = static_cast<std::size_t>(std::min(fraction, 1.0) * width);
    const double left = secondsLeft >= 0 ? *secondsLeft : spent.count() * (1 / fraction - 1);
    std::cerr << concat("\r[", std::string(filled, '#'), std::string(width - filled, ' '), "] ",
                        static_cast<int>(100 * fraction), " %, ", std::llround(left), " s left",
                        phase_.empty() ? "" : ": " + phase_, "\033[K");
    barShown_ = true;
}

void Terminal::clearProgress()
{
    if (barShown_.exchange(false))
        std::fputs("\r\033[K", stderr);
}

void printNote(const std::string& note)
{
    if (!note.empty())
        std::cerr << "Note: " << note << '\n';
}

} // namespace perturblab::app
