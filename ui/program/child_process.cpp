#include "ui/program/child_process.h"

#include "core/base/parallel.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/problem/command.h"
#include "core/problem/printed_value.h"
#include "ui/base/strings.h"
#include "ui/program/process_tree.h"

#include <QDeadlineTimer>
#include <QDir>
#include <QElapsedTimer>
#include <QLockFile>
#include <QProcess>
#include <mutex>
#include <set>

#ifdef Q_OS_UNIX
#include <csignal>
#include <unistd.h>
#endif
#ifdef Q_OS_LINUX
#include <sys/prctl.h>
#endif

namespace perturblab::ui {
namespace {

constexpr qint64 mostOutputBytes = 16'000'000; ///< The limit for one measurement.
constexpr int keptOutputBytes = 4096;
constexpr double secondsToSaveState = 5;
constexpr int pollMilliseconds = 20; ///< The time between checks for a timeout or a stop.

/// The running children. Each leads a session of its own, so that the processes that it starts can
/// be ended with it, and Ctrl-C in a terminal does not look like its failure.
struct Children {
    std::mutex mutex; ///< It stays locked once this process has begun to exit.
    std::set<std::int64_t> leaders;
};

Children& children()
{
    // It is never destroyed, since its mutex may be locked when the process exits.
    static auto* all = new Children;
    return *all;
}

/// This process's environment, without the font settings of the archive's launcher.
QProcessEnvironment usersEnvironment()
{
    const QString saved = "PERTURBLAB_USER_FONTCONFIG_FILE";
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    if (!environment.value(saved).isEmpty())
        environment.insert("FONTCONFIG_FILE", environment.value(saved));
    else if (environment.contains(saved))
        environment.remove("FONTCONFIG_FILE");
    environment.remove(saved);
    return environment;
}

class ChildProcess final : public ProgramCopy {
public:
    ChildProcess(const Problem& problem, const std::filesystem::path& folder, std::size_t copy)
        : problem_(problem), folder_(QString::fromStdU16String(folder.u16string())), copy_(copy),
          keptRunning_(isKeptRunning(problem))
    {
        process_.setWorkingDirectory(folder_.absolutePath());
        process_.setProcessEnvironment(usersEnvironment());
#ifdef Q_OS_UNIX
        process_.setChildProcessModifier([] {
            setsid();
#ifdef Q_OS_LINUX
            prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
        });
#endif
    }

    ~ChildProcess() override
    {
        process_.closeWriteChannel(); // The end of its input lets the program exit by itself.
        process_.waitForFinished(200);
        end();
    }

    double measure(std::int64_t seed, VectorView x, const std::stop_token& stop,
                   const std::function<void(const std::string&)>& whenSlow) override
    {
        errors_.clear();
        bytes_ = 0;
        try {
            send(seed, x);
            waitForAnswer(stop, whenSlow);
            return keptRunning_ ? takeLine() : takeLastLine();
        } catch (...) {
            end(); // A copy that has failed may be out of step with the requests.
            throw;
        }
    }

    void finish(const std::stop_token& stop) override
    {
        if (leader_ == 0)
            return;
        // A program that is one answer behind is still measuring, so it gets time for that too.
        waitForExit(secondsToSaveState + 2 * longestSeconds_, stop);
        // A farewell such as "best: 0.3" is harmless, unless the answers look the same.
        refuseExtraValue([this](const PrintedValue& extra) { return extra.label == label_; });
    }

    std::string lastErrors() const override
    {
        QString text = QString::fromUtf8(errors_.right(600)).remove('\r').trimmed();
        for (QChar& character : text)
            if (character != '\n' && character.category() == QChar::Other_Control)
                character = ' ';
        return text.section('\n', -6).toStdString();
    }

private:
    void start(const std::vector<std::string>& words)
    {
        QStringList arguments;
        std::ranges::transform(words, std::back_inserter(arguments), toQt);
        const QString name = arguments.takeFirst();
        const std::scoped_lock lock(children().mutex);
        process_.start(
            QDir::fromNativeSeparators(name).contains('/') ? folder_.absoluteFilePath(name) : name,
            arguments);
        if (!process_.waitForStarted(-1))
            throw std::runtime_error(concat(
                inQuotes(words[0]), " could not be started in ",
                folder_.absolutePath().toStdString(), " (", process_.errorString().toStdString(),
                "). It must exist and be executable. Write ./name for a program in that folder. A "
                "script may need its interpreter first, as in python3 name.py."));
        children().leaders.insert(leader_ = process_.processId());
        output_.clear();
    }

    void end()
    {
        if (leader_ == 0)
            return;
        endProcessTrees({leader_});
        {
            const std::scoped_lock lock(children().mutex);
            children().leaders.erase(std::exchange(leader_, 0));
        }
        process_.kill();
        process_.waitForFinished(-1);
    }

    void send(std::int64_t seed, VectorView x)
    {
        if (leader_ == 0) {
            start(commandWordsFor(problem_, seed, x, copy_));
        } else if (process_.waitForReadyRead(0)) {
            readOutput();
            refuseExtraOutput();
        }
        if (keptRunning_)
            process_.write(QByteArray::fromStdString(requestLine(seed, x) + "\n"));
        else
            process_.closeWriteChannel();
    }

    void readOutput()
    {
        for (const auto& [tail, fresh] : {std::pair(&output_, process_.readAllStandardOutput()),
                                          {&errors_, process_.readAllStandardError()}}) {
            bytes_ += fresh.size();
            *tail = (*tail + fresh.right(keptOutputBytes)).right(keptOutputBytes);
        }
        if (bytes_ > mostOutputBytes)
            throw MeasurementFailure("printed more than 16 MB for one measurement");
    }

    void waitForAnswer(const std::stop_token& stop,
                       const std::function<void(const std::string&)>& whenSlow)
    {
        QElapsedTimer clock;
        clock.start();
        double warnAfterSeconds = std::max(10.0, 10 * longestSeconds_);
        while (process_.state() != QProcess::NotRunning &&
               !(keptRunning_ && output_.contains('\n'))) {
            throwIfStopped(stop);
            const double seconds = static_cast<double>(clock.elapsed()) / 1000;
            if (seconds > problem_.timeout.value_or(infinity))
                failOnTimeout(stop);
            if (!problem_.timeout && seconds > warnAfterSeconds)
                whenSlow(concat("has given no answer for ",
                                std::floor(std::exchange(warnAfterSeconds, infinity)),
                                " s. It may be slow or stuck",
                                keptRunning_ ? ", or it may not flush its output" : "",
                                ". No timeout is set, so the wait goes on."));
            keptRunning_ ? process_.waitForReadyRead(pollMilliseconds)
                         : process_.waitForFinished(pollMilliseconds);
            readOutput();
        }
        readOutput();
        // What a child prints on SIGTERM is no answer, so wait here if this process is exiting.
        const std::scoped_lock lock(children().mutex);
        longestSeconds_ = std::max(longestSeconds_, static_cast<double>(clock.elapsed()) / 1000);
    }

    /// Ends the program's input, which lets it exit by itself, and reads what it prints.
    void waitForExit(double seconds, const std::stop_token& stop)
    {
        process_.closeWriteChannel();
        const QDeadlineTimer limit(static_cast<qint64>(1000 * seconds));
        while (process_.state() != QProcess::NotRunning && !limit.hasExpired()) {
            throwIfStopped(stop);
            process_.waitForFinished(pollMilliseconds);
        }
        readOutput();
    }

    [[noreturn]] void failOnTimeout(const std::stop_token& stop)
    {
        const std::string late =
            concat("gave no answer within the timeout of ", problem_.timeout.value_or(0), " s");
        if (!keptRunning_)
            throw MeasurementFailure(late);
        // If the program has not flushed its answer, that appears as it exits, which may be slow.
        waitForExit(std::clamp(problem_.timeout.value_or(0), 0.1, 10.0), stop);
        throw MeasurementFailure(late + (output_.isEmpty()
                                             ? ": it hangs, or does not flush its output"
                                             : ", and then printed one. It must end each answer "
                                               "with a newline, and flush its output"));
    }

    void checkExitStatus() const
    {
        if (process_.exitStatus() == QProcess::CrashExit)
            throw MeasurementFailure("crashed, or was killed");
        if (process_.exitCode() != 0)
            throw MeasurementFailure(concat("exited with status ", process_.exitCode()));
    }

    /// Throws if the unread output has a value that `counts`.
    void refuseExtraValue(const std::function<bool(const PrintedValue&)>& counts) const
    {
        for (const std::string& line : split(output_.toStdString(), '\n'))
            if (const std::optional<PrintedValue> extra = printedValueIn(line);
                extra && counts(*extra))
                throw ExtraValue(concat("printed more than one line for a measurement (",
                                        inQuotes(trimmed(line)),
                                        "). Send all other output to stderr"));
    }

    void refuseExtraOutput()
    {
        refuseExtraValue(
            [this](const PrintedValue& extra) { return !answersAreBare() || extra.label.empty(); });
        if (!output_.trimmed().isEmpty())
            throw MeasurementFailure(
                concat("printed more than one line for a measurement (",
                       inQuotes(output_.trimmed().split('\n')[0].toStdString()),
                       "). Send all other output to stderr"));
        output_.clear();
    }

    bool answersAreBare() const
    {
        return label_ && label_->empty();
    }

    /// All answers must have the label of the first, so that "Error: 404" is not taken for one.
    void checkLabel(const PrintedValue& answer)
    {
        if (label_ && answer.label != *label_) {
            const auto form = [](const std::string& label) {
                return label.empty() ? "no label" : "the label " + inQuotes(label);
            };
            const std::string what = concat("printed ", answer.value, " with ", form(answer.label),
                                            ", but its earlier answers had ", form(*label_),
                                            ". Send all other output to stderr");
            if (keptRunning_ && !answersAreBare()) // The earlier lines may be the stray ones.
                throw ExtraValue(what);
            throw MeasurementFailure(what);
        }
        label_ = answer.label;
    }

    double takeLine()
    {
        const qsizetype end = output_.indexOf('\n');
        if (end < 0) {
            checkExitStatus();
            throw MeasurementFailure(
                "ended without printing a line. Its command has no placeholder such as {x1}, so it "
                "must keep reading lines SEED X1 … XP, and print a line for each");
        }
        const std::string line = output_.first(end).toStdString();
        output_.remove(0, end + 1);
        const PrintedValue answer = readAnswer(line);
        checkLabel(answer);
        refuseExtraOutput();
        return answer.value;
    }

    double takeLastLine()
    {
        end();
        checkExitStatus();
        const PrintedValue answer = readLastAnswer(output_.toStdString());
        checkLabel(answer);
        return answer.value;
    }

    Problem problem_;
    QDir folder_;
    std::size_t copy_;
    bool keptRunning_;
    QProcess process_;
    qint64 leader_ = 0; ///< The child's process id, or 0 if none is running.
    QByteArray output_; ///< The last keptOutputBytes of stdout.
    QByteArray errors_;
    std::optional<std::string> label_; ///< The label of its answers, once it has given one.
    qint64 bytes_ = 0;
    double longestSeconds_ = 0; ///< The time of the slowest measurement so far.
};

} // namespace

std::unique_ptr<ProgramCopy> makeChildProcess(const Problem& problem,
                                              const std::filesystem::path& folder, std::size_t copy)
{
    return std::make_unique<ChildProcess>(problem, folder, copy);
}

void endAllChildProcesses()
{
    static std::once_flag once;
    std::call_once(once, [] {
        children().mutex.lock();
        endProcessTrees(children().leaders);
    });
}

std::shared_ptr<void> lockLogFolder(const std::filesystem::path& folder)
{
    createFolder(folder);
    auto lock = std::make_shared<QLockFile>(
        QString::fromStdU16String((folder / ".measurements.lock").u16string()));
    // A lock from a power cut or another machine does not show whether its owner lives. QLockFile
    // removes an old one, but only if no process holds the operating system's lock on the file.
    lock->setStaleLockTime(300);
    if (!lock->tryLock(1000))
        throw std::runtime_error(
            lock->error() == QLockFile::LockFailedError
                ? concat("Another run is measuring into ", utf8Of(folder),
                         ". If none is, delete the file .measurements.lock there.")
                : concat("Could not write into ", utf8Of(folder), "."));
    return lock;
}

} // namespace perturblab::ui
