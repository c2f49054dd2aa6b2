// One child process, for a loss or a method. It needs Qt Core, but no application or event loop.
#pragma once

#include <QDir>
#include <QProcess>

#include <filesystem>
#include <stop_token>

namespace perturblab::ui {

/// A command that is run without a shell. The processes that it starts end with it. It is made,
/// used and destroyed on one thread, and can be started again after end().
class Process {
public:
    explicit Process(const std::filesystem::path& folder);
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    /// Throws std::runtime_error, with words that follow "the program".
    void start(const std::vector<std::string>& words);
    /// Ends it and all that it has started.
    void end();
    /// True from start() to end(), even if it has exited by itself.
    bool isStarted() const { return leader_ != 0; }
    bool hasExited() const { return process_.state() == QProcess::NotRunning; }

    void writeLine(std::string_view line);
    void closeInput() { process_.closeWriteChannel(); }

    /// These wait a moment at most, so that the caller can check for a timeout or a stop.
    void waitForOutput();
    void waitForEnd();
    bool hasNewOutput() { return process_.waitForReadyRead(0); }
    /// Ends its input, which lets it exit by itself. A stop cuts the wait short.
    void waitForExit(double seconds, const std::stop_token& stop);

    /// What it has printed since the last call. This also collects its stderr.
    QByteArray takeOutput();
    /// The number of bytes read from stdout and stderr since forgetOutput().
    qint64 bytesPrinted() const { return bytesPrinted_; }
    /// The end of its stderr since then, without control characters but for line ends.
    QString errors() const;
    void forgetOutput();

    /// Such as "exited with status 3", or "" if it exited normally.
    std::string abnormalExit() const;

private:
    QDir folder_;
    QProcess process_;
    qint64 leader_ = 0; ///< The child's process id, or 0.
    QByteArray errors_;
    qint64 bytesPrinted_ = 0;
};

/// Ends every child, for a process that is about to exit. No other can start afterwards.
void endAllChildProcesses();

/// Never returns once endAllChildProcesses() has begun. What a child prints or does on SIGTERM
/// must not be taken for its answer.
void waitIfExiting();

} // namespace perturblab::ui
