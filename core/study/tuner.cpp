#include "core/study/tuner.h"

#include "core/base/search.h"
#include "core/engine/scoring.h"

namespace perturblab {
namespace {

constexpr std::size_t searchReplications = 24;
constexpr int simplexEvaluations = 80;
constexpr int simplexRounds = 2;
constexpr int gridEvaluations = 7 * 5;

/// Users' seeds are never negative, so these three sets of draws are apart from theirs.
enum class Stage : std::uint8_t { Search = 0, Decide = 1, Report = 2 };

std::int64_t seedFor(Stage stage, std::int64_t seed)
{
    return -2 - (seed % (std::int64_t{1} << 60)) * 4 - static_cast<std::int64_t>(stage);
}

/// Coordinates in which the convergence conditions are a box and the gains interact little: the
/// logarithms of aₙ and cₙ at mid-run and of offset/N, then α, and γ as a share of α − ½.
class GainSpace {
public:
    explicit GainSpace(const Recipe& recipe) : middle_(static_cast<double>(recipe.iterations) / 2)
    {
        const Schedule& gains = recipe.schedule;
        origin_ = {std::log10(gains.stepAt(middle_)), std::log10(gains.probeAt(middle_)),
                   std::log10((1 + gains.offset) / (2 * middle_)), 10 * gains.alpha,
                   3 * gains.gamma / std::max(gains.alpha - 0.5, 0.01)};
        for (double& coordinate : origin_)
            coordinate = std::clamp(coordinate, -280.0, 280.0);
        lower_ = {origin_[0] - 6, origin_[1] - 3, -4, 5.2, 0.1};
        upper_ = {origin_[0] + 4, origin_[1] + 2, 2, 10, 2.9};
        for (std::size_t i = 0; i < origin_.size(); ++i)
            origin_[i] = std::clamp(origin_[i], lower_[i], upper_[i]);
    }

    const Vector& origin() const { return origin_; }
    const Vector& lower() const { return lower_; }
    const Vector& upper() const { return upper_; }

    Schedule scheduleAt(VectorView point) const
    {
        Schedule gains{.a = 1, .c = 1};
        gains.offset = roundToDigits(2 * middle_ * std::pow(10, point[2]), 3);
        gains.alpha = roundToDigits(point[3] / 10, 3);
        gains.gamma = roundToDigits((gains.alpha - 0.5) * point[4] / 3, 3);
        gains.a = roundToDigits(std::pow(10, point[0]) / gains.stepAt(middle_), 3);
        gains.c = roundToDigits(std::pow(10, point[1]) / gains.probeAt(middle_), 3);
        return gains;
    }

private:
    double middle_;
    Vector origin_;
    Vector lower_;
    Vector upper_;
};

class Tuner {
public:
    Tuner(const Experiment& experiment, const RunOptions& options)
        : options_(options), plan_(makePlan(experiment, options.stop)), team_(options.threads)
    {
    }

    std::vector<TunedMethod> run()
    {
        std::vector<TunedMethod> tuned;
        for (const PlannedMethod& method : plan_->methods)
            tuned.push_back(judge(method, search(method)));
        return tuned;
    }

private:
    Vector errorsOf(PlannedMethod method, const Schedule& gains, Stage stage,
                    std::size_t replications)
    {
        method.recipe.schedule = gains;
        return finalErrors(method, seedFor(stage, plan_->experiment.seed), replications, team_,
                           options_.stop);
    }

    static double meanOf(Vector errors) { return spreadOf(errors).mean; }

    /// Candidates from best to worst: a grid over a and c, then simplex searches over everything.
    std::vector<Schedule> search(const PlannedMethod& method)
    {
        const GainSpace space(method.recipe);
        const auto objective = [&](VectorView point) {
            reportProgress();
            return meanOf(
                errorsOf(method, space.scheduleAt(point), Stage::Search, searchReplications));
        };
        Found best{space.origin()};
        for (const double step : {-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5}) {
            for (const double probe : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
                const Vector point = along(space.origin(), 1, Vector{step, probe, 0, 0, 0});
                if (const double value = objective(point); value < best.value)
                    best = {point, value};
            }
        }
        for (int round = 0; round < simplexRounds; ++round)
            best = minimiseFrom(best.x, {.value = objective,
                                         .lower = space.lower(),
                                         .upper = space.upper(),
                                         .evaluations = simplexEvaluations,
                                         .firstStep = 0.4});
        // A search on few runs may settle at the edge of stability; smaller steps are fallbacks.
        std::vector<Schedule> candidates;
        for (const double caution : {0.0, -0.1, -0.3})
            candidates.push_back(space.scheduleAt(along(best.x, caution, Vector{1, 0, 0, 0, 0})));
        return candidates;
    }

    /// Choosing and reporting use different seeds, so that the choice cannot flatter the report.
    TunedMethod judge(const PlannedMethod& method, const std::vector<Schedule>& candidates)
    {
        const Recipe& recipe = method.recipe;
        const std::size_t count = std::clamp<std::size_t>(plan_->replications(), 200, 1000);
        TunedMethod tuned{.name = recipe.method.name, .schedule = recipe.schedule};
        double least = meanOf(errorsOf(method, recipe.schedule, Stage::Decide, count));
        for (const Schedule& candidate : candidates) {
            if (const double mean = meanOf(errorsOf(method, candidate, Stage::Decide, count));
                mean < least) {
                least = mean;
                tuned.schedule = candidate;
                tuned.improved = true;
            }
        }
        const Vector before = errorsOf(method, recipe.schedule, Stage::Report, count);
        const Vector after = errorsOf(method, tuned.schedule, Stage::Report, count);
        tuned.before = meanOf(before);
        tuned.after = meanOf(after);
        tuned.gain = pairedDifference(before, after).interval;
        return tuned;
    }

    void reportProgress()
    {
        const auto total = static_cast<double>(
            plan_->methods.size() * (gridEvaluations + simplexRounds * simplexEvaluations));
        if (options_.progress)
            options_.progress(std::min(1.0, ++evaluations_ / total));
    }

    const RunOptions& options_;
    PlanPointer plan_;
    Team team_;
    double evaluations_ = 0;
};

} // namespace

std::vector<TunedMethod> tune(const Experiment& experiment, const RunOptions& options)
{
    return Tuner(experiment, options).run();
}

Experiment withTunedGains(Experiment experiment, const std::vector<TunedMethod>& tuned)
{
    for (std::size_t i = 0; i < tuned.size(); ++i)
        if (tuned[i].improved)
            experiment.methods[i].gains = tuned[i].schedule.asGains();
    return experiment;
}

} // namespace perturblab
