#include "core/study/study.h"

#include "core/base/figure_style.h"
#include "core/engine/plan.h"
#include "core/engine/validation.h"
#include "core/loss/more_wild.h"
#include "core/method/options.h"

namespace perturblab {
namespace {

constexpr std::size_t mostProblems = 1000;
constexpr double mostRuns = 5e6;
constexpr std::size_t defaultTolerance = 1; ///< An index into Tolerances.

std::vector<StudyProblem> moreWildSuite()
{
    const Entry entry = moreWild().entry;
    std::vector<StudyProblem> problems;
    for (const MoreWildProblem& problem : moreWildProblems()) {
        const std::size_t index = problems.size() + 1;
        problems.push_back({concat(entry.name, "-", index),
                            {.loss = entry.name,
                             .dimension = static_cast<std::int64_t>(problem.dimension),
                             .parameters = {{entry.parameters[0].key, static_cast<double>(index)}}},
                            problem.least});
    }
    return problems;
}

std::vector<StudyProblem> builtInSuite()
{
    std::vector<StudyProblem> problems;
    for (const std::int64_t wanted : {2, 20, 200})
        for (const LossKind& kind : lossCatalogue())
            if (const std::int64_t p = kind.dimensions.nearest(wanted);
                kind.memberStart == nullptr && !kind.isSimulation && p >= wanted)
                problems.push_back(
                    {concat(kind.entry.name, "-", p), {.loss = kind.entry.name, .dimension = p}});
    return problems;
}

std::vector<StudyProblem> simulationSuite()
{
    std::vector<StudyProblem> problems;
    for (const LossKind& kind : lossCatalogue())
        if (kind.isSimulation)
            problems.push_back(
                {kind.entry.name, {.loss = kind.entry.name, .dimension = kind.dimensions.least}});
    return problems;
}

void checkTolerances(const Vector& given)
{
    const bool areValid = given.size() == toleranceCount && given[0] < 1 && given[0] > given[1] &&
                          given[1] > given[2] && given[2] > 0;
    if (!given.empty() && !areValid)
        throw InputError("tolerances", "tolerances must be three falling numbers between 0 and 1, "
                                       "such as [0.1, 0.01, 0.001].");
}

/// Reports an error in one problem's experiment under the study's key that caused it.
[[noreturn]] void refuseCase(const Study& study, std::size_t index, std::size_t problems,
                             const std::string& name, const InputError& error)
{
    const std::size_t inSuite = problems - study.problems.size();
    std::string key = error.key();
    if (key.starts_with("problem."))
        key.replace(0, std::string_view("problem.").size(),
                    index < inSuite ? "" : concat("problem[", index - inSuite, "]."));
    if (key == "dimension")
        key = "suite";
    if (key == "budget" && !study.budget)
        key = budgetFactorKey().key;
    throw InputError(key, concat("On ", inQuotes(name), ": ", error.what()));
}

void checkStudyViews(const Study& study)
{
    for (const auto& [name, table] : study.views) {
        if (!name.empty() && name != "profiles" && name != "grid")
            throw InputError("view." + name, concat("A study has no figure ", inQuotes(name), ".",
                                                    suggestion(name, {"profiles", "grid"})));
        std::vector<std::string> known =
            name.empty() ? std::vector<std::string>{"tolerance"} : figureKeys();
        if (name == "profiles")
            known.emplace_back("panel");
        if (name == "profiles" && table.contains("panel"))
            lookUp(profilePanels(), table.at("panel"), viewPrefix(name) + "panel");
        for (const auto& [key, value] : table)
            if (std::ranges::count(known, key) == 0)
                throw InputError(
                    viewPrefix(name) + key,
                    concat("There is no setting ", inQuotes(key), ".", suggestion(key, known)));
        figureStyleOf(table, viewPrefix(name));
    }
    shownTolerance(study);
}

void checkOwnProblems(const Study& study, const std::vector<StudyProblem>& all)
{
    for (std::size_t i = 0; i < study.problems.size(); ++i) {
        const std::size_t index = all.size() - study.problems.size() + i;
        const StudyProblem& problem = all[index];
        const std::string prefix = concat("problem[", i, "].");
        if (std::ranges::count(std::span(all).first(index), problem.name, &StudyProblem::name) > 0)
            throw InputError(prefix + "name",
                             concat("Two problems are named ", inQuotes(problem.name),
                                    ". Results are told apart by name, so change one."));
        if (characterCount(problem.name) > 200)
            throw InputError(prefix + "name", "The limit for a name is 200 characters.");
        if (problem.least && !std::isfinite(*problem.least))
            throw InputError(prefix + "least", "least must be a finite number.");
    }
}

} // namespace

const std::vector<Suite>& suiteCatalogue()
{
    static const std::vector<Suite> catalogue{
        {{"more-wild", "Moré–Wild", "The 53 standard problems, in 2 to 12 dimensions"},
         moreWildSuite},
        {{"built-in", "Built-in losses", "The built-in losses in 2, 20 and 200 dimensions"},
         builtInSuite},
        {{"simulations", "Simulations", "The eight built-in simulations, with their own noise"},
         simulationSuite,
         {1e-1, 1e-2, 1e-3}}};
    return catalogue;
}

const std::vector<Entry>& profilePanels()
{
    static const std::vector<Entry> panels{
        {"all", "Both profiles"}, {"data", "Data profile"}, {"performance", "Performance profile"}};
    return panels;
}

std::optional<double> publishedLeastOf(const Problem& problem)
{
    const Entry entry = moreWild().entry;
    if (problem.loss != entry.name || hasBounds(problem))
        return std::nullopt;
    return moreWildProblems()
        .at(std::llround(entry.parameters[0].valueIn(problem.parameters)) - 1)
        .least;
}

const Parameter& budgetFactorKey()
{
    static const Parameter key{.key = "budget_factor",
                               .label = "Budget factor",
                               .summary = "Each run has this many times p + 1 measurements",
                               .byDefault = 200,
                               .accepted = {1, 1e7},
                               .slider = {10, 1000},
                               .scale = Scale::Logarithmic,
                               .whole = true};
    return key;
}

std::vector<StudyProblem> problemsOf(const Study& study)
{
    std::vector<StudyProblem> problems;
    if (!study.suite.empty())
        problems = lookUp(suiteCatalogue(), study.suite, "suite").problems();
    for (auto& [name, problem, least] : problems) {
        problem.noise = study.conditions.noise;
        problem.sigma = study.conditions.sigma;
        problem.scatter = study.conditions.scatter;
        problem.parameters.insert(study.conditions.parameters.begin(),
                                  study.conditions.parameters.end());
    }
    for (std::size_t i = 0; i < study.problems.size(); ++i) {
        problems.push_back(study.problems[i]);
        if (problems.back().name.empty())
            problems.back().name = concat("problem-", i + 1);
    }
    return problems;
}

Tolerances tolerancesOf(const Study& study)
{
    if (const Vector& given = study.tolerances; given.size() == toleranceCount)
        return {given[0], given[1], given[2]};
    const Suite* suite = findIn(suiteCatalogue(), study.suite);
    return suite == nullptr ? Suite().tolerances : suite->tolerances;
}

std::int64_t budgetOf(const Study& study, const Problem& problem)
{
    // The clamp only prevents an overflow. Validation refuses a dimension that is out of range.
    return study.budget.value_or(study.budgetFactor *
                                 (std::clamp<std::int64_t>(problem.dimension, 1, 1'000'000) + 1));
}

Experiment caseOf(const Study& study, const StudyProblem& problem, std::size_t variant)
{
    Experiment experiment{.title = problem.name,
                          .seed = study.seed,
                          .replications = study.replications,
                          .problem = problem.problem,
                          .gains = combine(study.gains, {.from = gainSource(true).entry.name}),
                          .methods = study.methods};
    for (Method& method : experiment.methods)
        if (isSimulation(problem.problem))
            method.probeInside = probesInsideByDefault(method, problem.problem);
    experiment = withValuesAt(std::move(experiment), study.vary, variant);
    if (!varies(study.vary, "budget"))
        experiment.budget = budgetOf(study, experiment.problem);
    if (!study.vary.empty())
        experiment.title += ", " + caseName(study.vary, variant);
    return experiment;
}

Study studyOf(const Experiment& experiment)
{
    return {.title = experiment.title,
            .seed = experiment.seed,
            .replications = experiment.replications,
            .budget = experiment.budget,
            .problems = {{experiment.problem.loss, experiment.problem}},
            .gains = combine(experiment.gains, {.from = gainSource(false).entry.name}),
            .methods = experiment.methods,
            .vary = experiment.vary,
            .tune = experiment.tune};
}

Study comparisonOf(const Experiment& experiment, std::vector<Method>& dropped)
{
    Study study{.seed = experiment.seed,
                .suite = suiteCatalogue().front().entry.name,
                .conditions = {.sigma = 0.01}};
    if (isSimulation(experiment.problem))
        study = {.seed = experiment.seed, .suite = "simulations"};
    const Experiment named = withNames(experiment);
    for (std::size_t i = 0; i < named.methods.size(); ++i) {
        Method method = named.methods[i];
        method.gains = {};
        method.hidden = false;
        method.style = method.style == 0 ? static_cast<std::int64_t>(i) + 1 : method.style;
        method.probeInside = false; // caseOf() turns it on for the simulations.
        (whyLeftOut(method, study).empty() ? study.methods : dropped).push_back(method);
    }
    return study;
}

std::string whyLeftOut(const Method& method, Study study)
{
    study.methods = {method};
    study.vary.clear();
    study.tune.clear();
    try {
        validate(study);
        return "";
    } catch (const InputError& error) {
        return concat(
            method.name, " is left out. ", error.what(),
            error.key().ends_with("rows")
                ? " A file can give a table for each dimension, as file = \"design-{p}.csv\"."
                : "");
    }
}

std::size_t shownTolerance(const Study& study)
{
    if (!study.views.contains("") || !study.views.at("").contains("tolerance"))
        return defaultTolerance;
    const std::string& given = study.views.at("").at("tolerance");
    const Tolerances tolerances = tolerancesOf(study);
    const auto* found = std::ranges::find(tolerances, parseNumber(given).value_or(0));
    if (found == tolerances.end())
        throw InputError("view.tolerance",
                         concat("tolerance must be ", tolerances[0], ", ", tolerances[1], " or ",
                                tolerances[2], ", not ", inQuotes(given), "."));
    return found - tolerances.begin();
}

void setShownTolerance(Study& study, std::size_t tolerance)
{
    study.views.erase("");
    if (tolerance != defaultTolerance)
        study.views[""]["tolerance"] = exactText(tolerancesOf(study)[tolerance]);
}

Study resolved(Study study)
{
    const std::vector<StudyProblem> all = problemsOf(study);
    study.problems.assign(all.end() - std::ssize(study.problems), all.end());
    study.gains = combine(study.gains, {.from = gainSource(true).entry.name});
    study.vary = checkedVariations(study.vary, study.tune);
    study.methods = withNamesForAllCases({.methods = study.methods}, study.vary);
    fillInDefaults(study.conditions.parameters, ownParameters(study.conditions));
    for (Method& method : study.methods)
        method = withDefaults(std::move(method));
    for (StudyProblem& own : study.problems)
        own.problem = withDefaults(std::move(own.problem));
    return study;
}

void validate(const Study& study)
{
    budgetFactorKey().check(static_cast<double>(study.budgetFactor), "");
    runKeys().replications.check(static_cast<double>(study.replications), "");
    runKeys().sigma.check(study.conditions.sigma, "");
    if (study.problems.size() > mostProblems)
        throw InputError("problem", concat("The limit is ", mostProblems, " problems."));
    const std::vector<StudyProblem> problems = problemsOf(study);
    if (problems.empty())
        throw InputError("suite", "A study needs a suite, or [[problem]] tables.");
    if (study.methods.empty())
        throw InputError("method", "There is no [[method]] to run.");
    const std::size_t variants = caseCount(checkedVariations(study.vary, study.tune));
    for (const std::string key : {"loss", "replications"})
        if (varies(study.vary, key))
            throw InputError("vary." + key, concat("A study cannot vary ", key, ". A sweep can."));
    if (problems.size() * variants > 10 * mostProblems)
        throw InputError("vary", concat("The limit is ", 10 * mostProblems, " problems × cases."));
    if (static_cast<double>(problems.size() * variants * study.methods.size()) *
            static_cast<double>(study.replications) >
        mostRuns)
        throw InputError("replications",
                         "The limit is five million runs: problems × methods × replications.");
    checkOwnProblems(study, problems);
    checkTolerances(study.tolerances);
    checkStudyViews(study);
    std::vector<Experiment> firstCases;
    for (std::size_t i = 0; i < problems.size() * variants; ++i) {
        const Experiment experiment = caseOf(study, problems[i / variants], i % variants);
        try {
            requireTruth(experiment.problem, "A study");
            validate(experiment);
        } catch (const InputError& error) {
            refuseCase(study, i / variants, problems.size(), experiment.title, error);
        }
        if (i % variants == 0)
            firstCases.push_back(experiment);
    }
    refuseIdleKeys(firstCases, study.vary, study.tune);
}

} // namespace perturblab
