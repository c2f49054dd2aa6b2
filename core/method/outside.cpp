#include "core/method/outside.h"

#include "core/method/method_config.h"

namespace perturblab {
namespace {

/// Each step is one measurement. A replication that has not been run yet stays at its start.
class Playback final : public Stepper {
public:
    Playback(const MethodConfig& config, const Cohort& cohort)
        : Stepper(cohort.count), x_(config.domain->startsOf(cohort)),
          nowhere_(cohort.packs(), x_.dimension(), undefined), runs_(cohort.count),
          changesPlayed_(cohort.count)
    {
        const OutsideRuns& recorded = config.outside;
        for (std::size_t k = 0; k < cohort.count; ++k)
            if (const std::size_t index = cohort.first + k - recorded.first;
                index < recorded.runs.size())
                runs_[k] = recorded.runs[index].get();
    }

    /// The record has the values, so nothing needs to be measured.
    void propose(Round& round) override { round.openAt(nowhere_); }

    void absorb(const Round& /*round*/, StepTrace* trace) override
    {
        ++time_;
        if (trace != nullptr)
            describeStep(*trace);
        for (std::size_t k = 0; k < runs_.size(); ++k) {
            if (runs_[k] == nullptr || !isRunning(k))
                continue;
            const OutsideRun& run = *runs_[k];
            for (std::size_t& next = changesPlayed_[k];
                 next < run.changedAt.size() && run.changedAt[next] <= time_; ++next)
                x_.setPoint(k, run.recommendations.row(next));
            if (hasDiverged(run.ending) && time_ >= run.measurements) {
                retire(k, run.ending);
                x_.setPoint(k, Vector(x_.dimension(), undefined));
            }
        }
    }

    const Block& iterate() const override { return x_; }

    Ending ending(std::size_t k) const override
    {
        return runs_[k] != nullptr && runs_[k]->ending == Ending::Early ? Ending::Early
                                                                        : Stepper::ending(k);
    }

    std::optional<std::int64_t> measurementsTaken(std::size_t k) const override
    {
        return runs_[k] == nullptr ? 0 : std::min(time_, runs_[k]->measurements);
    }

private:
    /// The points since the last recommendation are shown together, as the probes of one move.
    void describeStep(StepTrace& trace) const
    {
        constexpr std::int64_t mostShown = 4;
        const OutsideRun* run = runs_[0];
        trace.readings.clear();
        trace.action = "What it makes of the values is known only to the program.";
        if (run == nullptr) {
            trace.placement = "The program has not made this run yet.";
        } else if (time_ > run->measurements) {
            trace.placement =
                concat("The program ended this run after ", run->measurements, " measurements.");
        } else if (time_ > std::ssize(run->values)) {
            trace.placement = concat("To save memory, only the first ", run->values.size(),
                                     " points of this run were kept. Replication 1 has the most.");
        } else {
            trace.placement =
                "These are the points that the program has measured since its last move.";
            const std::int64_t lastMove =
                changesPlayed_[0] == 0 ? 0 : run->changedAt[changesPlayed_[0] - 1];
            for (std::int64_t n = std::max(lastMove, time_ - mostShown); n < time_; ++n)
                trace.readings.push_back(
                    {{run->points.row(n).begin(), run->points.row(n).end()}, run->values[n]});
        }
    }

    Block x_;
    Block nowhere_;
    std::vector<const OutsideRun*> runs_;
    std::vector<std::size_t> changesPlayed_;
    std::int64_t time_ = 0;
};

} // namespace

std::string firstFailureIn(const OutsideRuns& made)
{
    for (std::size_t k = 0; k < made.runs.size(); ++k)
        if (made.runs[k]->ending == Ending::Failed)
            return concat("Run ", made.first + k + 1, ": ", made.runs[k]->failure);
    return "";
}

std::int64_t iterationsAt(const OutsideRuns& made, std::int64_t measurements)
{
    double iterations = 0;
    double taken = 0;
    std::int64_t longest = 0;
    for (const auto& run : made.runs) {
        iterations += static_cast<double>(run->iterations);
        taken += static_cast<double>(run->measurements);
        longest = std::max(longest, run->measurements);
    }
    return static_cast<std::int64_t>(static_cast<double>(std::min(measurements, longest)) *
                                     iterations / std::max(taken, 1.0));
}

bool neverSentBest(const OutsideRuns& made)
{
    return std::ranges::none_of(made.runs, &OutsideRun::sentBest) &&
           !std::ranges::all_of(made.runs, hasDiverged, &OutsideRun::ending);
}

std::string noteOnEarlyEnds(const std::vector<Ending>& endings,
                            const std::vector<std::int64_t>& measurements)
{
    std::vector<std::int64_t> early;
    for (std::size_t k = 0; k < endings.size(); ++k)
        if (endings[k] == Ending::Early)
            early.push_back(measurements[k]);
    if (early.empty())
        return "";
    const auto [least, most] = std::ranges::minmax(early);
    return concat(early.size(), " of ", endings.size(), " runs ended by themselves, after ", least,
                  least < most ? concat(" to ", most) : "",
                  most == 1 ? " measurement." : " measurements.");
}

AlgorithmKind outsideProgram()
{
    return {.entry = {"program", "Your own method",
                      "A script or program of yours, which asks for the points to measure"},
            .family = Family::OwnSteps,
            .draws = true,
            .runsOutside = true,
            .measurements = [](std::int64_t, const Method&) -> std::int64_t { return 1; },
            .vectorsKept = [](const MethodConfig&) { return 5.0; },
            .make = makeAs<Stepper, Playback>};
}

bool runsOutside(const Method& method)
{
    const AlgorithmKind* algorithm = findIn(algorithmCatalogue(), method.algorithm);
    return algorithm != nullptr && algorithm->runsOutside;
}

std::vector<std::vector<std::string>> outsideCommandsOf(const std::vector<Method>& methods)
{
    std::vector<std::vector<std::string>> commands;
    for (const Method& method : methods)
        if (runsOutside(method) && std::ranges::count(commands, method.command) == 0)
            commands.push_back(method.command);
    return commands;
}

std::string nameOfCommand(const std::vector<std::string>& command)
{
    std::vector<std::string> words;
    words.reserve(command.size());
    for (const std::string& word : command)
        words.push_back(word.substr(word.find_last_of("/\\") + 1));
    // A script is known by a suffix of letters, which a number such as 0.5 or python3.11 lacks.
    const auto script = std::ranges::find_if(words, [](const std::string& word) {
        const std::size_t dot = word.rfind('.');
        return dot != std::string::npos && !word.starts_with('-') &&
               std::isalpha(static_cast<unsigned char>(word[dot + 1])) != 0;
    });
    if (script != words.end())
        words.erase(words.begin(), script);
    while (words.size() > 1 && joined(words, " ").size() > 60)
        words.pop_back();
    return replaced(joined(words, " "), "\n", " ");
}

} // namespace perturblab
