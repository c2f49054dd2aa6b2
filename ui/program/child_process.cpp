#include "ui/program/child_process.h"

#include "core/base/parallel.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/problem/command.h"
#include "core/problem/printed_value.h"
#include "ui/program/process.h"

#include <QLockFile>

namespace perturblab::ui {
namespace {

constexpr qint64 mostOutputBytes = 16'000'000; ///< The limit for one measurement.
constexpr double secondsToSaveState = 5;
constexpr double longestWaitAfterStop = 3; ///< In seconds.

std::string extraLineText(std::string_view line)
{
    return concat("printed more than one line for a measurement (", inQuotes(line),
                  "). Send all other output to stderr");
}

class ChildProcess final : public ProgramCopy {
public:
    ChildProcess(const Problem& problem, const std::filesystem::path& folder, std::size_t copy)
        : problem_(problem), copy_(copy), keptRunning_(isKeptRunning(problem)), process_(folder)
    {
    }

    double measure(std::int64_t seed, VectorView x, const std::stop_token& stop,
                   const std::function<void(const std::string&)>& whenSlow) override
    {
        process_.forgetOutput();
        try {
            send(seed, x);
            waitForAnswer(stop, whenSlow);
            return keptRunning_ ? takeLine() : takeLastLine();
        } catch (const Cancelled&) {
            isAbandoned_ = true;
            if (!keptRunning_ || !hasAnswered_)
                process_.end();
            throw;
        } catch (...) {
            process_.end(); // A copy that has failed may be out of step with the requests.
            throw;
        }
    }

    bool finish(const std::stop_token& stop) override
    {
        if (!process_.isStarted())
            return false;
        // A program that is one answer behind is still measuring, so it gets time for that too.
        const double secondsToCatchUp = 2 * longestSeconds_;
        process_.waitForExit(secondsToSaveState + secondsToCatchUp, stop);
        if (stop.stop_requested() && secondsToCatchUp + 1 <= longestWaitAfterStop)
            process_.waitForExit(secondsToCatchUp + 1, {});
        const bool hasHadTime = process_.hasExited() || !stop.stop_requested();
        output_ += process_.takeOutput();
        waitIfExiting();
        process_.end(); // What it prints on SIGTERM is not read.
        // A farewell such as "best: 0.3" is harmless, unless the answers look the same.
        const std::vector<std::string> left =
            unreadValues([this](const PrintedValue& extra) { return extra.label == label_; });
        const std::size_t due = isAbandoned_ ? 1 : 0;
        if (left.size() > due)
            throw ExtraValue(extraLineText(left.back()));
        return hasHadTime && left.size() == due;
    }

    std::string lastErrors() const override
    {
        return process_.errors().right(600).section('\n', -6).toStdString();
    }

private:
    void send(std::int64_t seed, VectorView x)
    {
        if (!process_.isStarted()) {
            process_.start(commandWordsFor(problem_, seed, x, copy_));
            output_.clear();
            hasAnswered_ = isAbandoned_ = false;
        } else if (process_.hasNewOutput()) {
            readOutput();
            refuseExtraOutput();
        }
        if (keptRunning_)
            process_.writeLine(requestLine(seed, x));
        else
            process_.closeInput();
    }

    void readOutput()
    {
        output_ += process_.takeOutput();
        if (process_.bytesPrinted() > mostOutputBytes)
            throw MeasurementFailure("printed more than 16 MB for one measurement");
    }

    void waitForAnswer(const std::stop_token& stop,
                       const std::function<void(const std::string&)>& whenSlow)
    {
        WaitingTime waited;
        double warnAfterSeconds = std::max(10.0, 10 * longestSeconds_);
        while (!process_.hasExited() && !(keptRunning_ && output_.contains('\n'))) {
            throwIfStopped(stop);
            const double seconds = waited.seconds();
            if (seconds > problem_.timeout.value_or(infinity))
                failOnTimeout(stop);
            if (!problem_.timeout && seconds > warnAfterSeconds)
                whenSlow(concat("has given no answer for ",
                                std::floor(std::exchange(warnAfterSeconds, infinity)),
                                " s. It may be slow or stuck",
                                keptRunning_ ? ", or it may not flush its output" : "",
                                ". No timeout is set, so the wait goes on."));
            keptRunning_ ? process_.waitForOutput() : process_.waitForEnd();
            readOutput();
        }
        readOutput();
        waitIfExiting();
        longestSeconds_ = std::max(longestSeconds_, waited.seconds());
    }

    [[noreturn]] void failOnTimeout(const std::stop_token& stop)
    {
        const std::string late =
            concat("gave no answer within the timeout of ", problem_.timeout.value_or(0), " s");
        if (!keptRunning_)
            throw MeasurementFailure(late);
        // If the program has not flushed its answer, that appears as it exits, which may be slow.
        process_.waitForExit(std::clamp(problem_.timeout.value_or(0), 0.1, 10.0), stop);
        readOutput();
        throw MeasurementFailure(late + (output_.isEmpty()
                                             ? ": it hangs, or does not flush its output"
                                             : ", and then printed one. It must end each answer "
                                               "with a newline, and flush its output"));
    }

    void checkExitStatus() const
    {
        if (const std::string how = process_.abnormalExit(); !how.empty())
            throw MeasurementFailure(how);
    }

    /// The unread lines that have a value which `counts`, or a bare NaN.
    std::vector<std::string>
    unreadValues(const std::function<bool(const PrintedValue&)>& counts) const
    {
        std::vector<std::string> found;
        for (const std::string& line : split(output_.toStdString(), '\n'))
            if (const std::optional<PrintedValue> extra = printedValueIn(line);
                extra && (counts(*extra) || (std::isnan(extra->value) && extra->label.empty())))
                found.emplace_back(trimmed(line));
        return found;
    }

    void refuseExtraOutput()
    {
        const std::vector<std::string> extras = unreadValues(
            [this](const PrintedValue& extra) { return !answersAreBare() || extra.label.empty(); });
        if (!extras.empty())
            throw ExtraValue(extraLineText(extras[0]));
        if (!output_.trimmed().isEmpty())
            throw MeasurementFailure(extraLineText(output_.trimmed().split('\n')[0].toStdString()));
        output_.clear();
    }

    bool answersAreBare() const { return label_ && label_->empty(); }

    /// All answers must have the label of the first, so that "Error: 404" is not taken for one.
    void checkLabel(const PrintedValue& answer)
    {
        if (std::isnan(answer.value))
            return;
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
        hasAnswered_ = true;
        return answer.value;
    }

    double takeLastLine()
    {
        process_.end();
        checkExitStatus();
        const PrintedValue answer = readLastAnswer(output_.toStdString());
        checkLabel(answer);
        return answer.value;
    }

    Problem problem_;
    std::size_t copy_;
    bool keptRunning_;
    Process process_;
    QByteArray output_;                ///< What has not been read of stdout.
    std::optional<std::string> label_; ///< The label of its answers, once it has given one.
    double longestSeconds_ = 0;        ///< The time of the slowest measurement so far.
    bool hasAnswered_ = false;         ///< The present process has.
    bool isAbandoned_ = false;         ///< A stop came while it owed an answer.
};

} // namespace

std::unique_ptr<ProgramCopy> makeChildProcess(const Problem& problem,
                                              const std::filesystem::path& folder, std::size_t copy)
{
    return std::make_unique<ChildProcess>(problem, folder, copy);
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
