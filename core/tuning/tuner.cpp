#include "core/tuning/tuner.h"

#include "core/base/search.h"
#include "core/engine/optimum_notes.h"
#include "core/engine/scoring.h"
#include "core/engine/variation.h"
#include "core/method/options.h"
#include "core/tuning/gain_space.h"

namespace perturblab {
namespace {

constexpr std::size_t searchReplications = 24;
constexpr int simplexEvaluations = 80;
constexpr int simplexRounds = 2;
constexpr std::size_t mostTrials = 7 * 5 + simplexRounds * simplexEvaluations; ///< With the grid.
/// Gains lean on the bounds if the mean error is this many times larger without them.
constexpr double leaningFactor = 3;

/// Users' seeds are never negative, so these sets of draws are apart from theirs.
enum class Stage : std::uint8_t { Search = 0, Decide = 1, Report = 2 };

std::int64_t seedFor(Stage stage, std::int64_t seed)
{
    return -2 - (seed % (std::int64_t{1} << 60)) * 4 - static_cast<std::int64_t>(stage);
}

/// The furthest that any coordinate must move to reach x*, or without an x* the largest coordinate.
/// It is at most half the widest gap between bounds.
double sizeOf(const Landscape& landscape)
{
    const bool hasTarget = landscape.hasOptimum() && !landscape.startsAtOptimum;
    const Vector goal =
        hasTarget ? landscape.nearestMinimiser(landscape.start) : Vector(landscape.dimension);
    double size = hasTarget ? 0 : 1;
    double room = 0;
    for (std::size_t i = 0; i < landscape.dimension; ++i) {
        size = std::max(size, std::abs(landscape.start[i] - goal[i]) +
                                  (landscape.scatter.empty() ? 0 : landscape.scatter[i]));
        room = std::max(room, (landscape.upper[i] - landscape.lower[i]) / 2);
    }
    return room > 0 ? std::min(size, room) : size;
}

/// The same method, with starts scattered by twice the distance to x*, so that they surround it.
PlannedMethod fromOtherStarts(PlannedMethod method)
{
    auto landscape = std::make_shared<Landscape>(*method.truth);
    landscape->scatter.assign(landscape->dimension, 2 * sizeOf(*landscape));
    landscape->updateStartDistances();
    method.truth = landscape;
    method.config.domain = std::make_shared<Domain>(*landscape);
    return method;
}

/// The same method without bounds. Nothing if there are none, or if x* lies on one or is unknown,
/// since the bounds are then part of the answer.
std::optional<PlannedMethod> withoutBounds(PlannedMethod method)
{
    auto landscape = std::make_shared<Landscape>(*method.truth);
    if (!landscape->bounded || !landscape->hasOptimum())
        return std::nullopt;
    const Vector& optimum = landscape->nearestMinimiser(landscape->start);
    const double margin = 1e-6 * sizeOf(*landscape);
    for (std::size_t i = 0; i < optimum.size(); ++i)
        if (optimum[i] < landscape->lower[i] + margin || optimum[i] > landscape->upper[i] - margin)
            return std::nullopt;
    landscape->lower.assign(optimum.size(), -infinity);
    landscape->upper.assign(optimum.size(), infinity);
    landscape->bounded = false;
    method.truth = landscape;
    method.config.domain = std::make_shared<Domain>(*landscape);
    return method;
}

GainSpace::Free freeGains(const TuneRequest& request)
{
    GainSpace::Free free;
    free.fill(request.gains.empty());
    for (const std::string& key : request.gains)
        free.at(&gainToTune(key) - gainKeys().data()) = true;
    return free;
}

std::vector<std::size_t> chosenMethods(const Experiment& experiment, const TuneRequest& request)
{
    const std::vector<std::string> names = methodNames(experiment.methods);
    for (const std::string& name : request.methods)
        if (std::ranges::count(names, name) == 0)
            throw InputError("method", concat("There is no method ", inQuotes(name), ".",
                                              suggestion(name, names)));
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const bool named = std::ranges::count(request.methods, names[i]) > 0;
        const bool takesGains = algorithmOf(experiment.methods[i]).takesGains();
        if (named && !takesGains)
            throw InputError("method", concat(inQuotes(names[i]), " has no gains to tune."));
        if (takesGains && (named || request.methods.empty()))
            chosen.push_back(i);
    }
    if (chosen.empty())
        throw InputError("method", "No method here has gains to tune.");
    return chosen;
}

class Tuner {
public:
    /// `onTrial` is called for each set of gains that a search tries.
    Tuner(const Plan& plan, const TuneRequest& request, ThreadPool& pool,
          std::function<void()> onTrial)
        : plan_(plan), request_(request), free_(freeGains(request)), pool_(pool),
          onTrial_(std::move(onTrial))
    {
    }

    TunedMethod chooseGains(std::size_t index)
    {
        const PlannedMethod& method = plan_.methods[index];
        const MethodConfig& config = method.config;
        const TunedMethod untuned{.index = index,
                                  .name = config.method.name,
                                  .schedule = config.schedule,
                                  .mostC = request_.mostC.value_or(
                                      roundToDigits(sizeOf(*method.truth) / config.probeLength, 3)),
                                  .startsAreScattered = !method.truth->scatter.empty()};
        TunedMethod tuned = withBetterGains(untuned, {method});
        // Steps so long that they throw every run into a corner of the bounds can win by luck,
        // if the way from that corner is easy. Gains that also work without the bounds come first.
        const std::optional<PlannedMethod> unbounded = withoutBounds(method);
        if (unbounded && errorIfLeaning(tuned, method, *unbounded)) {
            if (TunedMethod safe = withBetterGains(untuned, {method, *unbounded}); safe.improved)
                tuned = std::move(safe);
            tuned.withoutBounds = errorIfLeaning(tuned, method, *unbounded);
        }
        return tuned;
    }

    /// Choosing and reporting use different seeds, so that the choice cannot flatter the report.
    TunedMethod withReport(TunedMethod tuned)
    {
        const PlannedMethod& method = plan_.methods[tuned.index];
        tuned.doubtsOptimum = endsBelowOptimum(method, plan_, pool_);
        tuned.asSearched = compare(method, tuned);
        tuned.elsewhere = compare(fromOtherStarts(method), tuned);
        return tuned;
    }

private:
    Vector errorsOf(const PlannedMethod& method, Stage stage)
    {
        const std::size_t count = stage == Stage::Search
                                      ? searchReplications
                                      : std::clamp<std::size_t>(plan_.replications(), 200, 1000);
        return finalErrors(method, seedFor(stage, plan_.experiment.seed), count, pool_,
                           request_.score);
    }

    static double meanOf(Vector errors) { return statisticsOf(errors).mean; }

    /// The largest mean error that these gains give to any of the variants of a method.
    double worstMean(const std::vector<PlannedMethod>& variants, const Schedule& schedule,
                     Stage stage)
    {
        double worst = -infinity;
        for (const PlannedMethod& variant : variants)
            worst = std::max(worst, meanOf(errorsOf(variant.withSchedule(schedule), stage)));
        return worst;
    }

    /// A grid over a and c, then simplex searches over everything.
    Vector search(const PlannedMethod& method, const GainSpace& space)
    {
        const auto objective = [&](VectorView point) {
            onTrial_();
            return meanOf(errorsOf(method.withSchedule(space.scheduleAt(point)), Stage::Search));
        };
        SearchResult best{space.origin()};
        for (const double step : {-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5}) {
            for (const double probe : {-1.0, -0.5, 0.0, 0.5, 1.0}) {
                const Vector point = space.shifted(space.origin(), step, probe);
                if (const double value = objective(point); value < best.value)
                    best = {point, value};
            }
        }
        for (int round = 0; round < simplexRounds && space.lower() != space.upper(); ++round)
            best = minimiseFrom(best.x, {.value = objective,
                                         .lower = space.lower(),
                                         .upper = space.upper(),
                                         .evaluations = simplexEvaluations,
                                         .firstStep = 0.4});
        return best.x;
    }

    /// `variants` is the method, and perhaps the same without bounds. The search runs on the last.
    /// On fresh seeds, the new gains' worst mean error over the variants must then be below the old
    /// gains' mean error on the first.
    TunedMethod withBetterGains(TunedMethod tuned, const std::vector<PlannedMethod>& variants)
    {
        const GainSpace space(variants[0].config, free_, tuned.mostC);
        const Vector best = search(variants.back(), space);
        double least = meanOf(errorsOf(variants[0], Stage::Decide));
        // A search on few runs may settle at the edge of stability; smaller steps are fallbacks.
        for (const double logStepChange : {0.0, -0.1, -0.3}) {
            const Schedule candidate = space.scheduleAt(space.shifted(best, logStepChange, 0));
            if (const double mean = worstMean(variants, candidate, Stage::Decide); mean < least) {
                least = mean;
                tuned.schedule = candidate;
                tuned.improved = true;
                tuned.atEdge = space.edgesAt(best);
            }
        }
        return tuned;
    }

    /// The mean error without the bounds, if the new gains lean on them.
    std::optional<double> errorIfLeaning(const TunedMethod& tuned, const PlannedMethod& bounded,
                                         const PlannedMethod& unbounded)
    {
        if (!tuned.improved)
            return std::nullopt;
        const double without = worstMean({unbounded}, tuned.schedule, Stage::Decide);
        const double with = worstMean({bounded}, tuned.schedule, Stage::Decide);
        return without > leaningFactor * with ? std::optional(without) : std::nullopt;
    }

    BeforeAndAfter compare(const PlannedMethod& method, const TunedMethod& tuned)
    {
        const Vector before = errorsOf(method, Stage::Report);
        const Vector after =
            tuned.improved ? errorsOf(method.withSchedule(tuned.schedule), Stage::Report) : before;
        return {meanOf(before), meanOf(after), pairedChange(before, after)};
    }

    const Plan& plan_;
    const TuneRequest& request_;
    GainSpace::Free free_;
    ThreadPool& pool_;
    std::function<void()> onTrial_;
};

} // namespace

std::vector<TunedMethod> tune(Experiment experiment, const TuneRequest& request,
                              const Execution<double>& execution)
{
    validate(experiment);
    requireTruth(experiment.problem, "Tuning");
    const std::vector<std::size_t> chosen = chosenMethods(experiment, request);
    if (request.scatter)
        experiment.problem.scatter = {*request.scatter};
    const PlanPointer plan = makePlan(experiment, execution.stop);
    ThreadPool pool(execution);
    ProgressReporter reporter(execution);
    double fraction = 0;
    Tuner tuner(*plan, request, pool, [&] {
        fraction += 1.0 / static_cast<double>(chosen.size() * mostTrials);
        reporter.report([&] { return std::min(1.0, fraction); });
    });
    std::vector<TunedMethod> tuned;
    tuned.reserve(chosen.size());
    for (const std::size_t index : chosen)
        tuned.push_back(tuner.withReport(tuner.chooseGains(index)));
    return tuned;
}

PlannedMethod tunedMethod(const Plan& plan, std::size_t method, const TuneRequest& request,
                          ThreadPool& pool)
{
    const TunedMethod tuned = Tuner(plan, request, pool, [] {}).chooseGains(method);
    return tuned.improved ? plan.methods[method].withSchedule(tuned.schedule)
                          : plan.methods[method];
}

std::string tuningEffortText(const std::vector<std::string>& gains)
{
    const bool hasBoth = std::ranges::count(gains, "a") > 0 && std::ranges::count(gains, "c") > 0;
    return concat("Tuned for each method in each case: ", joined(gains, ", "),
                  ". Each search tries up to ", mostTrials, " sets of gains on ",
                  searchReplications,
                  " runs, outside the budget and on other seeds than those reported. It tries no "
                  "probe wider than the problem.",
                  hasBoth ? "" : " If runs would measure a or c, they all get the first run's.");
}

Experiment withTunedGains(Experiment experiment, const std::vector<TunedMethod>& tuned)
{
    for (const TunedMethod& method : tuned)
        if (Gains& gains = experiment.methods[method.index].gains; method.improved)
            gains = combine(method.schedule.asGains(), {.from = gains.from});
    return experiment;
}

} // namespace perturblab
