#include "core/program/program_run.h"

#include "core/base/parallel.h"
#include "core/engine/calibration.h"
#include "core/io/text_file.h"
#include "core/problem/command.h"
#include "core/problem/printed_value.h"
#include "core/program/recheck.h"
#include "core/program/recorded_run.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

namespace perturblab {
namespace {

using std::chrono::steady_clock;

/// The program counts as broken once this many of its recent measurements have failed. At the edge
/// of a region where it is undefined about half fail, which reaches that once in 10,000 windows.
constexpr std::ptrdiff_t fatalFailures = 32;
constexpr std::size_t recentMeasurements = 40;

/// A copy of the plan in which each method has the gains that its logged runs began with.
PlanPointer withFirstGains(const Plan& plan, const LogContent& log)
{
    const auto resumed = std::make_shared<Plan>(plan);
    for (std::size_t i = 0; i < plan.methods.size(); ++i) {
        MethodConfig& config = resumed->methods[i].config;
        config.gainIterations = (log.methods[i].firstBudget - config.setUpCost) / config.cost;
        if (config.algorithm->takesGains())
            config.schedule = givenSchedule(config);
    }
    return resumed;
}

/// The most points of one run that can be measured at once. Resamples follow one another.
std::int64_t pointsAtOnceOf(const MethodConfig& config)
{
    return config.algorithm->measurements(static_cast<std::int64_t>(config.domain->dimension),
                                          config.method);
}

/// Shares out the measurements of all runs. Each copy of the program has a worker thread, which
/// takes the oldest waiting request. The worker that completes a run's round also queues the next
/// round, so that a single copy never waits for another thread.
class Dispatcher {
public:
    Dispatcher(const Plan& plan, MeasurementLog& log, const ProgramOptions& options,
               const Execution<SnapshotPointer>& execution)
        : plan_(withFirstGains(plan, log.content())), log_(log), options_(options),
          execution_(execution)
    {
        measured_.whyNotContinued = log.content().damage;
        measured_.programChange = log.fileChanges().text();
        measured_.lacksFiles =
            log.fileChanges().changed.empty() && !log.fileChanges().missing.empty();
        for (std::size_t method = 0; method < plan.methods.size(); ++method) {
            const std::map<std::size_t, LoggedRun>& logged = log.content().methods[method].runs;
            for (std::size_t k = 0; k < plan.replications(); ++k) {
                RecordedRun& run = runs_.emplace_back(
                    *plan_, method, k, logged.contains(k) ? logged.at(k) : LoggedRun());
                measured_.fromLog += run.countTakenAndFailed().first;
                if (run.firstMismatch() > 0 && measured_.whyNotContinued.empty())
                    measured_.whyNotContinued = concat(
                        "The log's measurement ", run.firstMismatch(), " of ",
                        inQuotes(plan.experiment.methods[method].name),
                        " is missing, or is not the one that the method takes here. ",
                        log.content().isFromCsv
                            ? "A spreadsheet may have rounded the numbers in measurements.csv."
                            : "The log may have been edited, or come from another processor.");
                queueRoundOf(runs_.size() - 1);
            }
        }
    }

    SnapshotPointer run()
    {
        if (options_.makeCopy && measured_.whyNotContinued.empty() &&
            measured_.programChange.empty()) {
            const std::stop_callback forwardStop(execution_.stop, [this] { stop_.request_stop(); });
            keepingErrors([this] { checkLog(); });
            if (!stop_.stop_requested() && !waiting_.empty())
                measureAll();
        }
        if (!extraValue_.empty())
            refuseDoubtfulValues();
        if (fatalError_)
            std::rethrow_exception(fatalError_);
        measured_.log = std::make_shared<LogContent>(log_.content());
        return snapshot();
    }

private:
    struct Task {
        std::size_t run;
        std::size_t place; ///< In the run's round.
        Measurement request;
    };

    /// A copy of the program, with the number by which the log knows its process.
    struct Worker {
        std::unique_ptr<ProgramCopy> copy;
        std::size_t number;
        bool hasUncheckedFailure = false; ///< A later process cannot vouch for one that has failed.
    };

    /// It cannot be told when the answers fell out of step with the requests, so none is kept.
    [[noreturn]] void refuseDoubtfulValues() const
    {
        std::string message = concat("The program ", extraValue_, ".");
        if (const std::string aside = utf8Of(log_.setAsideDoubtful()); !aside.empty())
            message +=
                concat(" Its values since it was started may belong to other points, so they "
                       "were moved from the log to ",
                       aside, ".");
        throw std::runtime_error(message);
    }

    /// Does the work. An error stops all measuring, and is kept for run() to throw.
    void keepingErrors(const std::function<void()>& work)
    {
        try {
            work();
            return;
        } catch (const Cancelled&) { // An abandoned measurement is taken again on resuming.
        } catch (const ExtraValue& extra) {
            const std::scoped_lock lock(mutex_);
            extraValue_ = extra.what();
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            fatalError_ = fatalError_ ? fatalError_ : std::current_exception();
        }
        stop_.request_stop();
    }

    /// Before the log is used: the processes that an interruption left unchecked or, if there are
    /// none, its last value.
    void checkLog()
    {
        std::set<std::size_t> processes;
        for (const LogEntry& entry : log_.content().inDoubt)
            if (entry.process != 0)
                processes.insert(entry.process);
        for (const std::size_t process : processes.empty() ? std::set<std::size_t>{0} : processes)
            refuseIfChanged(measureAgain(*options_.makeCopy(1), process));
        log_.open();
        for (const std::size_t process : processes)
            log_.trust(process);
        for (const std::string& name : log_.changedFiles())
            if (interpreterOf(name).empty() && name != log_.mainFile())
                log_.acceptChange(name, true); // Those calls have written it.
    }

    /// Rechecks the values of this process or, for 0, the last of the log. The copy must have no
    /// process running. Throws ExtraValue.
    Recheck measureAgain(ProgramCopy& copy, std::size_t process)
    {
        std::unique_lock lock(mutex_);
        std::vector<Measurement> answers;
        for (const LogEntry& entry : log_.content().inDoubt)
            if (process != 0 && entry.process == process && !std::isnan(entry.measurement.value))
                answers.push_back(entry.measurement);
        const std::vector<Measurement> all = log_.content().withValues();
        if (process == 0 && !all.empty())
            answers = {all.back()};
        if (answers.empty() || !mayBeRepeatable_)
            return {Recheck::Finding::NotRepeatable};
        lock.unlock();
        std::string failure = "gave no finite number";
        Recheck found = recheck(answers, all, [&](const Measurement& logged) {
            try {
                return call(copy, logged);
            } catch (const MeasurementFailure& error) {
                failure =
                    concat(error.what(), copy.lastErrors().empty() ? "" : ":\n", copy.lastErrors());
                return undefined;
            }
        });
        copy.finish(stop_.get_token());
        if (found.finding == Recheck::Finding::OutOfStep)
            throw ExtraValue(
                "has printed a value too many: measured again, a logged point gives "
                "the value that was logged for the next. Send all other output to stderr");
        lock.lock();
        mayBeRepeatable_ = mayBeRepeatable_ && found.finding != Recheck::Finding::NotRepeatable;
        found.failure = failure;
        return found;
    }

    void refuseIfChanged(const Recheck& found) const
    {
        if (found.finding != Recheck::Finding::Differs)
            return;
        const std::string was =
            concat("gave ", found.logged.value, " for the log. On the same seed");
        const auto textOf = [&](const std::string& cause) {
            return failureText(plan_->experiment.problem, found.logged.x, was + cause, "");
        };
        if (std::isnan(found.fresh))
            throw std::runtime_error(textOf(", it now " + found.failure));
        throw InputError("log", "The program has changed. " +
                                    textOf(concat(" it now gives ", found.fresh,
                                                  ". If its values are few, and do not follow from "
                                                  "the seed, that may be chance: try again.")));
    }

    void queueRoundOf(std::size_t run)
    {
        for (const std::size_t place : runs_[run].awaited())
            waiting_.push_back({run, place, runs_[run].round()[place]});
    }

    /// Logs the value, and gives it to its run. `process` is as in LogEntry.
    void tell(Task task, double value, std::size_t process)
    {
        task.request.value = value;
        log_.append({task.run / plan_->replications(), task.run % plan_->replications(),
                     task.request, process});
        if (runs_[task.run].tell(task.place, value))
            queueRoundOf(task.run);
    }

    void measureAll()
    {
        std::vector<std::jthread> threads;
        std::unique_lock lock(mutex_);
        workers_ = execution_.threads > 0 ? execution_.threads : plan_->experiment.problem.copies;
        threads.reserve(workers_);
        for (std::size_t number = 1; number <= workers_; ++number)
            threads.emplace_back([this, number] { work(number); });

        ProgressReporter reporter(execution_);
        std::pair<std::int64_t, std::string> reported(-1, "");
        while (!workerEnded_.wait_for(lock, std::chrono::milliseconds(60),
                                      [this] { return workers_ == 0; })) {
            workChanged_.notify_all(); // A pause wakes no thread by itself.
            if (const std::pair now(calls_, measured_.lastFailure); now != reported)
                reporter.report([&] {
                    reported = now;
                    return snapshot();
                });
        }
    }

    void work(std::size_t number)
    {
        keepingErrors([&] {
            Worker worker{options_.makeCopy(number), number};
            keepingErrors([&] {
                while (const std::optional<Task> task = nextTask())
                    takeMeasurement(worker, *task);
            });
            finish(worker);
        });
        const std::scoped_lock lock(mutex_);
        --workers_;
        workChanged_.notify_all();
        workerEnded_.notify_one();
    }

    std::optional<Task> nextTask()
    {
        std::unique_lock lock(mutex_);
        const auto mustEnd = [this] {
            return stop_.stop_requested() || options_.pause.stop_requested();
        };
        for (;;) {
            workChanged_.wait(lock,
                              [&] { return mustEnd() || !waiting_.empty() || underWay_ == 0; });
            if (mustEnd() || waiting_.empty())
                return std::nullopt;
            Task task = std::move(waiting_.front());
            waiting_.pop_front();
            if (const std::optional<double> known = log_.content().valueOfAnotherMethod(
                    task.run / plan_->replications(), task.run % plan_->replications(),
                    task.request)) {
                ++measured_.shared;
                tell(std::move(task), *known, 0);
                continue;
            }
            ++underWay_;
            if (!waiting_.empty())
                workChanged_.notify_one();
            return task;
        }
    }

    void finish(Worker& worker)
    {
        const bool isInStep = worker.copy->finish(stop_.get_token());
        const std::scoped_lock lock(mutex_);
        if (isInStep && !worker.hasUncheckedFailure)
            log_.trust(worker.number);
    }

    void reportFailure(const ProgramCopy& copy, const Measurement& request,
                       const std::string& cause)
    {
        const std::scoped_lock lock(mutex_);
        measured_.lastFailure =
            failureText(plan_->experiment.problem, request.x, cause, copy.lastErrors());
        if (options_.reportFailure)
            options_.reportFailure(measured_.lastFailure);
    }

    double call(ProgramCopy& copy, const Measurement& request)
    {
        try {
            return copy.measure(
                request.seed, request.x, stop_.get_token(),
                [&](const std::string& cause) { reportFailure(copy, request, cause); });
        } catch (const MeasurementFailure&) {
            throw;
        } catch (const ExtraValue&) {
            throw;
        } catch (const std::runtime_error& error) {
            throw std::runtime_error(
                failureText(plan_->experiment.problem, request.x, error.what(), ""));
        }
    }

    void takeMeasurement(Worker& worker, const Task& task)
    {
        double value = undefined;
        std::size_t process = 0;
        for (const char* consequence :
             {"It is tried again.", "It has failed twice, and counts as undefined."}) {
            try {
                value = call(*worker.copy, task.request);
                process = isKeptRunning_ ? worker.number : 0;
                if (std::isnan(value))
                    reportFailure(
                        *worker.copy, task.request,
                        "printed NaN or infinity, so the loss counts as undefined there.");
                break;
            } catch (const MeasurementFailure& failure) {
                reportFailure(*worker.copy, task.request,
                              concat(failure.what(), ". ", consequence));
            }
            if (isKeptRunning_)
                checkFailedProcess(worker);
        }
        checkFiles(worker);
        record(task, value, process);
    }

    /// A process that has failed cannot show whether it had a value left over.
    void checkFailedProcess(Worker& worker)
    {
        worker.hasUncheckedFailure = true;
        if (const Recheck found = measureAgain(*worker.copy, worker.number);
            !std::isnan(found.fresh))
            refuseIfChanged(found);
        worker.hasUncheckedFailure = false;
        const std::scoped_lock lock(mutex_);
        log_.trust(worker.number);
    }

    /// Keeps the values of two programs out of one log. A change to the program itself stops the
    /// measuring. Another file may be its output, and is if it changes in the first measurement.
    /// After that a logged point must show that the change is harmless, or the user have said so.
    void checkFiles(Worker& worker)
    {
        std::unique_lock lock(mutex_);
        const std::vector<std::string> changed = log_.changedFiles();
        const bool isFirst = calls_ == 0;
        bool isHarmless = std::ranges::count(changed, log_.mainFile()) == 0;
        if (!changed.empty() && isHarmless && !isFirst) {
            lock.unlock();
            finish(worker);
            const Recheck found = measureAgain(*worker.copy, 0);
            refuseIfChanged(found);
            isHarmless =
                found.finding == Recheck::Finding::Agrees || log_.mode() == LogMode::ResumeChanged;
            lock.lock();
        }
        if (!isHarmless) {
            measured_.programChange = FileChanges{changed}.text();
            throw Cancelled();
        }
        for (const std::string& name : changed)
            log_.acceptChange(name, isFirst || interpreterOf(name).empty());
    }

    void record(const Task& task, double value, std::size_t process)
    {
        const std::scoped_lock lock(mutex_);
        ++calls_;
        tell(task, value, process);
        --underWay_;
        recentFailed_.push_back(std::isnan(value));
        if (recentFailed_.size() > recentMeasurements)
            recentFailed_.pop_front();
        if (std::ranges::count(recentFailed_, true) >= fatalFailures)
            throw std::runtime_error(
                concat(fatalFailures, " of the last ", recentFailed_.size(),
                       " measurements failed, so measuring has stopped. Repeating it goes on from "
                       "the log, with those failures. The last one:\n",
                       measured_.lastFailure));
    }

    SnapshotPointer snapshot()
    {
        MeasuredRuns now = measured_;
        now.records.resize(plan_->methods.size());
        for (std::size_t k = 0; k < runs_.size(); ++k) {
            now.records[k / plan_->replications()].push_back(runs_[k].record());
            const auto [taken, failed] = runs_[k].countTakenAndFailed();
            now.taken += taken;
            now.failed += failed;
        }
        return snapshotOf(plan_, std::move(now),
                          std::chrono::duration<double>(steady_clock::now() - began_).count());
    }

    PlanPointer plan_;
    MeasurementLog& log_;
    const ProgramOptions& options_;
    const Execution<SnapshotPointer>& execution_;
    bool isKeptRunning_ = isKeptRunning(plan_->experiment.problem);
    steady_clock::time_point began_ = steady_clock::now();
    std::stop_source stop_;

    std::mutex mutex_; ///< Guards the members below.
    std::condition_variable workChanged_;
    std::condition_variable workerEnded_;
    std::deque<RecordedRun> runs_;
    std::deque<Task> waiting_;
    std::size_t underWay_ = 0;
    std::size_t workers_ = 0;
    std::int64_t calls_ = 0; ///< The measurements that the program has ended.
    bool mayBeRepeatable_ = true;
    MeasuredRuns measured_;
    std::deque<bool> recentFailed_; ///< Not counting the log, so that a user can choose to go on.
    std::exception_ptr fatalError_;
    std::string extraValue_; ///< The message of an ExtraValue, if one was thrown.
};

} // namespace

SnapshotPointer runProgram(const PlanPointer& plan, const ProgramOptions& options,
                           const Execution<SnapshotPointer>& execution)
{
    MeasurementLog inMemory({}, plan->experiment, {}, LogMode::Replay);
    return Dispatcher(*plan, options.log == nullptr ? inMemory : *options.log, options, execution)
        .run();
}

std::string noteOnCopies(const Plan& plan, std::int64_t copies)
{
    std::int64_t atOnce = 0;
    for (const PlannedMethod& method : plan.methods)
        atOnce += plan.experiment.replications * pointsAtOnceOf(method.config);
    if (atOnce < copies && !plan.methods.empty())
        return concat(plan.methods.size() == 1 ? plan.experiment.methods[0].name : "These methods",
                      " can measure only ", atOnce, atOnce == 1 ? " point" : " points",
                      " at a time, so ", copies - atOnce, " of the ", copies, " copies will wait.");
    if (const std::size_t processors = usableProcessors(); std::cmp_greater(copies, processors))
        return concat(copies, " copies will share ", processors,
                      processors == 1 ? " processor." : " processors.");
    return "";
}

std::string failureText(const Problem& problem, VectorView x, const std::string& cause,
                        const std::string& errors)
{
    constexpr std::size_t shown = 12;
    return concat("At ", settingsText(problem, x.first(std::min(x.size(), shown))),
                  x.size() > shown ? ", …" : "", ", the program ", cause,
                  errors.empty() ? "" : "\nIts stderr ends:\n", errors);
}

} // namespace perturblab
