#include "core/outside/protocol.h"

#include "core/base/parallel.h"
#include "core/engine/simulation.h"
#include "core/problem/command.h"
#include "core/problem/simulated_objective.h"

#include <utility>

namespace perturblab {
namespace {

/// Removes the first word from the line, and returns it.
std::string_view takeWord(std::string_view& line)
{
    constexpr std::string_view spaces = " \t\r";
    line.remove_prefix(std::min(line.find_first_not_of(spaces), line.size()));
    const std::string_view word = line.substr(0, line.find_first_of(spaces));
    line.remove_prefix(word.size());
    return word;
}

class Conversation {
public:
    Conversation(MethodProcess& process, const PlannedMethod& method, const Cohort& replication,
                 const RunDetail& detail)
        : process_(process), config_(method.config), detail_(detail),
          seed_(seedFor(replication.seed, replication.first, 0)),
          checkpoints_(checkpointsFor(config_)), objective_(*method.truth, false, replication),
          round_(1, config_.domain->dimension), centre_(config_.domain->startsOf(replication)),
          start_(centre_.point(0)), best_(start_), noted_(best_)
    {
        round_.openAt(centre_);
    }

    OutsideOutcome run(const std::stop_token& stop)
    {
        std::string opening = concat("run ", seed_, " ", config_.budget, " ", best_.size());
        for (const Vector* list :
             {&std::as_const(best_), &config_.domain->lower, &config_.domain->upper})
            for (const double value : *list)
                opening += concat(" ", value);
        try {
            for (send(opening); outcome_.trouble == OutsideTrouble::None && !isDone_;) {
                throwIfStopped(stop);
                if (silence_.seconds() > timeout()) // `best` lines might come for ever.
                    failOnSilence();
                else if (const std::optional<std::string> line = process_.receive())
                    takeLine(*line);
            }
        } catch (const ProgramFault& fault) {
            fail(OutsideTrouble::Fault, fault.what());
        }
        noteRecommendation();
        if (OutsideRun& run = outcome_.run; run.iterations < 2) // It has not shown its iterations.
            run.iterations = run.measurements;
        return std::move(outcome_);
    }

private:
    double timeout() const { return config_.method.timeout.value_or(defaultOutsideTimeout); }

    void send(std::string_view line)
    {
        process_.send(line);
        silence_ = {};
    }

    void takeLine(std::string_view line)
    {
        std::string_view rest = line;
        const std::string_view word = takeWord(rest);
        if (word == "measure" && wasStopped_)
            throw ProgramFault("asked for another measurement after stop. Once the budget is "
                               "spent, it may send only best and done.");
        if (word == "measure" || word == "best") {
            hasNamedPoint_ = true;
            if (readPoint(word, rest))
                word == "best" ? takeBest() : measure();
        } else if (word == "done" && takeWord(rest).empty()) {
            if (!hasNamedPoint_)
                throw ProgramFault("ended a run without measuring or recommending anything.");
            if (outcome_.run.measurements < config_.budget)
                outcome_.run.ending = Ending::Early;
            isDone_ = true;
        } else if (!word.empty()) {
            throw ProgramFault(
                concat("printed ", inQuotes(trimmed(line)),
                       ", which is not measure, best or done. Send other output to stderr."));
        }
    }

    /// False if the point is not finite, which ends the run.
    bool readPoint(std::string_view request, std::string_view numbers)
    {
        point_.clear();
        for (std::string_view word = takeWord(numbers); !word.empty(); word = takeWord(numbers)) {
            const std::string_view digits = word.substr(word.size() > 1 && word[0] == '+' ? 1 : 0);
            if (readNumber(digits, point_.emplace_back()) != digits.size())
                throw ProgramFault(concat("sent ", request, " with ", inQuotes(word),
                                          ", which is not a plain number."));
        }
        if (point_.size() != best_.size())
            throw ProgramFault(concat("sent ", request, " with ", point_.size(),
                                      point_.size() == 1 ? " number" : " numbers",
                                      ", but the problem has ", best_.size(), "."));
        if (std::ranges::any_of(point_, [](double value) { return std::isnan(value); })) {
            fail(OutsideTrouble::Diverged, concat("sent ", request, " with NaN in the point."));
        } else if (!std::isfinite(dot(point_, point_))) {
            outcome_.trouble = OutsideTrouble::Diverged;
            outcome_.run.ending = Ending::Overflow;
        }
        return outcome_.trouble == OutsideTrouble::None;
    }

    void takeBest()
    {
        OutsideRun& run = outcome_.run;
        if (std::exchange(measuredAtLastBest_, run.measurements) < run.measurements)
            ++run.iterations;
        // A script that names its start, and is cut off before its answer, has recommended nothing.
        if (!run.sentBest && point_ == start_)
            return;
        run.sentBest = true;
        best_ = config_.domain->clipped(point_);
    }

    void measure()
    {
        OutsideRun& run = outcome_.run;
        if (run.measurements == config_.budget) {
            wasStopped_ = true;
            send("stop");
            return;
        }
        if (run.measurements > 0 && (run.measurements <= detail_.recommendations ||
                                     std::ranges::binary_search(checkpoints_, run.measurements)))
            noteRecommendation();
        centre_.setPoint(0, best_);
        Probe& probe = round_.probes()[0];
        probe.points.setPoint(0, point_);
        objective_.measure(round_);
        const double value = laneOf(probe.values, 0);
        send(std::isnan(value) ? "nan" : exactText(value));

        if (++run.measurements <= detail_.points) {
            run.points.appendRow(point_);
            run.values.push_back(value);
        }
        if (!run.sentBest && value < lowest_) {
            lowest_ = value;
            best_ = config_.domain->clipped(point_);
        }
    }

    /// Records a changed recommendation at the count of measurements so far. That count is taken to
    /// be at least 1, so that every curve begins at the start.
    void noteRecommendation()
    {
        if (best_ == noted_)
            return;
        noted_ = best_;
        outcome_.run.changedAt.push_back(std::max<std::int64_t>(outcome_.run.measurements, 1));
        outcome_.run.recommendations.appendRow(best_);
    }

    void failOnSilence()
    {
        fail(OutsideTrouble::Hang,
             wasStopped_ ? concat("did not send done within ", timeout(), " s of stop.")
                         : concat("asked for nothing for ", timeout(),
                                  " s. It may be in an endless loop, or may not flush its output. "
                                  "If it is only slow, raise its timeout."));
    }

    void fail(OutsideTrouble trouble, const std::string& cause)
    {
        outcome_.trouble = trouble;
        outcome_.run.ending = Ending::Failed;
        outcome_.run.failure = "The program " + cause;
    }

    MethodProcess& process_;
    const MethodConfig& config_;
    RunDetail detail_;
    std::int64_t seed_;
    std::vector<std::int64_t> checkpoints_;
    SimulatedObjective objective_;
    Round round_;
    Block centre_; ///< The recommendation, for a noise that depends on the iterate.
    Vector start_;
    Vector best_;
    Vector noted_; ///< The last recommendation in the record.
    Vector point_; ///< That of the latest line.
    double lowest_ = infinity;
    bool wasStopped_ = false;
    bool isDone_ = false;
    bool hasNamedPoint_ = false;
    std::int64_t measuredAtLastBest_ = 0;
    WaitingTime silence_;
    OutsideOutcome outcome_;
};

} // namespace

OutsideOutcome runByProtocol(MethodProcess& process, const PlannedMethod& method,
                             const Cohort& replication, const RunDetail& detail,
                             const std::stop_token& stop)
{
    return Conversation(process, method, replication, detail).run(stop);
}

} // namespace perturblab
