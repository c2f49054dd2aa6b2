#include "core/study/study_run.h"

#include "core/base/parallel.h"

namespace perturblab {
namespace {

/// A given L* holds only for the loss and the bounds that it was given for.
std::optional<double> leastOfCase(const StudyProblem& given, const Problem& varied)
{
    const auto lossAndBoundsOf = [](Problem problem) {
        problem.noise = Problem().noise;
        problem.sigma = 0;
        problem.start = problem.scatter = problem.scale = {};
        dropUnusedParameters(problem);
        return problem;
    };
    return lossAndBoundsOf(varied) == lossAndBoundsOf(given.problem) ? given.least
                                                                     : publishedLeastOf(varied);
}

/// The search for x* is left out if L* is given, and no gains depend on x*.
Landscape truthOfCase(const Experiment& experiment, const Study& study, bool hasLeast,
                      const std::stop_token& stop)
{
    const bool gainsUseTrueLoss =
        std::ranges::any_of(experiment.methods, [&](const Method& method) {
            const Method combined = withSharedGains(method, experiment.gains);
            return needsScales(combined) && !measuresGains(combined);
        });
    return hasLeast && !gainsUseTrueLoss && study.tune.empty()
               ? makeLandscapeWithoutOptimum(experiment.problem)
               : makeLandscape(experiment.problem, stop);
}

} // namespace

std::span<const CellPointer> StudySnapshot::cellsOf(std::size_t problem) const
{
    const std::span<const CellPointer> cells = results.ofCase(problem);
    return cells.first(std::ranges::count(cells, nullptr) == 0 ? cells.size() : 0);
}

Experiment StudySnapshot::asCase(std::size_t problem) const
{
    return withGainsOfCase(
        caseOf(study, problemsOf(study)[problem / variants()], problem % variants()), study.tune,
        cellsOf(problem));
}

StudyPointer runStudy(const Study& study, const Execution<StudyPointer>& execution,
                      const CaseOptions& options)
{
    validate(study);
    StudySnapshot begun{resolved(study)};
    const std::vector<StudyProblem> given = problemsOf(begun.study);
    const std::size_t variants = begun.variants();
    const auto caseAt = [&](std::size_t i) {
        return caseOf(begun.study, given[i / variants], i % variants);
    };

    // Every L* is found first, so that a problem without one is refused before a long run.
    begun.problems.resize(given.size() * variants);
    std::vector<std::shared_ptr<const Landscape>> truths(begun.problems.size());
    ThreadPool(execution).forEach(truths.size(), [&](std::size_t i) {
        const Experiment experiment = caseAt(i);
        const std::optional<double> least = leastOfCase(given[i / variants], experiment.problem);
        begun.problems[i] = {experiment.title, experiment.problem, least};
        truths[i] = std::make_shared<Landscape>(
            truthOfCase(experiment, study, least.has_value(), execution.stop));
    });
    for (std::size_t i = 0; i < truths.size(); ++i) {
        if (begun.problems[i].least ||
            (truths[i]->hasOptimum() && std::isfinite(truths[i]->minimum)))
            continue;
        const std::string why = concat("No minimiser of ", inQuotes(begun.problems[i].name),
                                       " was found, so runs cannot be scored. ");
        const std::size_t inSuite = given.size() - study.problems.size();
        if (i / variants < inSuite || given[i / variants].least)
            throw InputError("vary",
                             why + "Give this case a [[problem]] of its own, with `least`.");
        throw InputError(concat("problem[", i / variants - inSuite, "].least"),
                         why + "Give it `least`, the least loss known.");
    }

    const auto snapshotWith = [&](const CaseResults& results) {
        return std::make_shared<const StudySnapshot>(
            StudySnapshot{begun.study, begun.problems, results});
    };
    const auto report = [&](const CaseResults& soFar) {
        if (execution.observer)
            execution.observer(snapshotWith(soFar));
    };
    return snapshotWith(runCases(
        {.count = truths.size(),
         .methods = study.methods.size(),
         .at =
             [&](std::size_t i) {
                 return Case{caseAt(i), truths[i], begun.problems[i].least};
             },
         .tune = study.tune,
         .tunesByLoss = true,
         .tolerances = tolerancesOf(study)},
        {execution.threads, execution.stop, report, execution.secondsBetweenReports}, options));
}

} // namespace perturblab
