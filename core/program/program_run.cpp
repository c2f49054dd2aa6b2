#include "core/program/program_run.h"

#include "core/base/parallel.h"
#include "core/io/text_file.h"
#include "core/problem/command.h"
#include "core/problem/printed_value.h"
#include "core/program/recorded_run.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

namespace perturblab {
namespace {

using std::chrono::steady_clock;

/// Measuring stops once this many of the recent measurements have failed. At the edge of a region
/// where the program is undefined about half fail, which reaches it once in 10,000 windows.
constexpr std::ptrdiff_t fatalFailures = 32;
constexpr std::size_t recentMeasurements = 40;

/// Shares out the measurements of all runs. Each copy of the program has a worker thread, which
/// takes the oldest waiting request. The worker that completes a run's round also queues the next
/// round, so that a single copy never waits for another thread.
class Dispatcher {
public:
    Dispatcher(PlanPointer plan, const ProgramOptions& options,
               const Execution<SnapshotPointer>& execution)
        : plan_(std::move(plan)), options_(options), execution_(execution)
    {
        for (std::size_t method = 0; method < plan_->methods.size(); ++method) {
            for (std::size_t replication = 0; replication < plan_->replications(); ++replication) {
                runs_.emplace_back(*plan_, method, replication);
                catchUp(runs_.size() - 1);
            }
        }
        measured_.fromLog = measured_.taken;
        if (options.log != nullptr)
            options.log->checkAllTaken();
    }

    SnapshotPointer run()
    {
        if (options_.makeCopy && !waiting_.empty())
            measureAll();
        if (!extraValue_.empty())
            refuseNewValues();
        if (fatalError_)
            std::rethrow_exception(fatalError_);
        return snapshot();
    }

private:
    struct Task {
        std::size_t run;
        RecordedRun::Request request;
    };

    /// It cannot be told when the answers fell out of step with the requests, so none is kept.
    [[noreturn]] void refuseNewValues() const
    {
        std::string message = concat("The program ", extraValue_, ".");
        if (options_.log != nullptr && measured_.taken > measured_.fromLog)
            message += concat(" Its values since the start may belong to other points, so they "
                              "were moved from the log to ",
                              utf8Of(options_.log->setAsideNewLines()), ".");
        throw std::runtime_error(message);
    }

    MeasurementKey keyOf(const Task& task) const
    {
        return {task.run / plan_->replications(), task.run % plan_->replications(),
                task.request.number};
    }

    /// Gives the value to its run. Returns true if that completes a round.
    bool tell(const Task& task, double value)
    {
        ++measured_.taken;
        measured_.failed += std::isnan(value) ? 1 : 0;
        return runs_[task.run].tell(task.request.number, value);
    }

    /// Answers a run's requests from the log as far as it goes, and queues the rest of that round.
    void catchUp(std::size_t run)
    {
        for (bool roundCompleted = true; std::exchange(roundCompleted, false);) {
            for (const RecordedRun::Request& request : std::vector(runs_[run].requests())) {
                const Task task{run, request};
                if (const std::optional<double> value =
                        options_.log == nullptr
                            ? std::nullopt
                            : options_.log->take(keyOf(task), request.seed, request.x))
                    roundCompleted = tell(task, *value);
                else
                    waiting_.push_back(task);
            }
        }
    }

    void measureAll()
    {
        if (options_.log != nullptr)
            options_.log->open();
        const std::stop_callback forwardStop(execution_.stop, [this] { stop_.request_stop(); });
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
            if (const std::pair now(measured_.taken, measured_.lastFailure); now != reported)
                reporter.report([&] {
                    reported = now;
                    return snapshot();
                });
        }
    }

    void work(std::size_t copyNumber)
    {
        try {
            const std::unique_ptr<ProgramCopy> copy = options_.makeCopy(copyNumber);
            while (const std::optional<Task> task = nextTask())
                record(*task, measureOrRetry(*copy, *task));
            copy->finish(stop_.get_token());
        } catch (const Cancelled&) { // An abandoned measurement is taken again on resuming.
        } catch (const ExtraValue& extra) {
            const std::scoped_lock lock(mutex_);
            extraValue_ = extra.what();
            stop_.request_stop();
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            fatalError_ = fatalError_ ? fatalError_ : std::current_exception();
            stop_.request_stop();
        }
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
        workChanged_.wait(lock, [&] { return mustEnd() || !waiting_.empty() || underWay_ == 0; });
        if (mustEnd() || waiting_.empty())
            return std::nullopt;
        ++underWay_;
        Task task = std::move(waiting_.front());
        waiting_.pop_front();
        if (!waiting_.empty())
            workChanged_.notify_one();
        return task;
    }

    double measureOrRetry(ProgramCopy& copy, const Task& task)
    {
        const Problem& problem = plan_->experiment.problem;
        const std::function<void(const std::string&)> reportFailure =
            [&](const std::string& cause) {
                const std::scoped_lock lock(mutex_);
                measured_.lastFailure =
                    failureText(problem, task.request.x, cause, copy.lastErrors());
                if (options_.reportFailure)
                    options_.reportFailure(measured_.lastFailure);
            };
        for (const char* consequence :
             {"It is tried again.", "It has failed twice, and counts as undefined."}) {
            try {
                return copy.measure(task.request.seed, task.request.x, stop_.get_token(),
                                    reportFailure);
            } catch (const MeasurementFailure& failure) {
                reportFailure(concat(failure.what(), ". ", consequence));
            } catch (const ExtraValue&) {
                throw;
            } catch (const std::runtime_error& error) {
                throw std::runtime_error(failureText(problem, task.request.x, error.what(), ""));
            }
        }
        return undefined;
    }

    void record(const Task& task, double value)
    {
        const std::scoped_lock lock(mutex_);
        if (options_.log != nullptr)
            options_.log->append(keyOf(task), {task.request.seed, value, task.request.x});
        if (tell(task, value))
            catchUp(task.run);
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
        for (std::size_t k = 0; k < runs_.size(); ++k)
            now.records[k / plan_->replications()].push_back(runs_[k].record());
        return snapshotOf(plan_, std::move(now),
                          std::chrono::duration<double>(steady_clock::now() - began_).count());
    }

    PlanPointer plan_;
    const ProgramOptions& options_;
    const Execution<SnapshotPointer>& execution_;
    steady_clock::time_point began_ = steady_clock::now();
    std::stop_source stop_;

    std::mutex mutex_; ///< Guards the members below.
    std::condition_variable workChanged_;
    std::condition_variable workerEnded_;
    std::deque<RecordedRun> runs_;
    std::deque<Task> waiting_;
    std::size_t underWay_ = 0;
    std::size_t workers_ = 0;
    MeasuredRuns measured_;
    std::deque<bool> recentFailed_; ///< Not counting the log, so that a user can choose to go on.
    std::exception_ptr fatalError_;
    std::string extraValue_; ///< The message of an ExtraValue, if one was thrown.
};

} // namespace

SnapshotPointer runProgram(const PlanPointer& plan, const ProgramOptions& options,
                           const Execution<SnapshotPointer>& execution)
{
    return Dispatcher(plan, options, execution).run();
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
