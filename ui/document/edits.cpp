#include "ui/document/edits.h"

#include "core/base/text.h"
#include "core/engine/remedy.h"
#include "core/engine/validation.h"
#include "core/experiment/presets.h"
#include "core/loss/loss.h"
#include "core/method/options.h"
#include "core/problem/keys.h"
#include "core/sequence/conditions.h"

#include <utility>

namespace perturblab::ui {
namespace {

/// A valid table to edit: ±1 throughout, with mean r rᵀ = I.
Table startingTable(std::size_t dimension)
{
    dimension = std::min<std::size_t>(dimension, 200);
    const DirectionScheme scheme =
        makeDirectionScheme({.sequence = "hadamard"}, MoveRule::Parallel, dimension);
    Table rows;
    forEachPair(scheme, 0, std::llround(scheme.period()),
                [&](const Vector& r, const Vector&) { rows.push_back(r); });
    return rows;
}

void addMissingTables(Method& method, std::size_t dimension)
{
    const AlgorithmKind* algorithm = findIn(algorithmCatalogue(), method.algorithm);
    const bool takesMoves = algorithm != nullptr && algorithm->rule == MoveRule::OwnTable;
    if (takesMoves)
        method.sequence = tableSequence().entry.name;
    if (takesTable(method) && method.rows.empty() && method.rowsByDimension.empty())
        method.rows = startingTable(dimension);
    if (takesMoves && method.moveRows.empty() && method.moveRowsByDimension.empty()) {
        method.moveRows = method.rows;
        method.moveRowsByDimension = method.rowsByDimension;
    }
}

} // namespace

void resetInapplicableSettings(Experiment& experiment)
{
    for (Method& method : experiment.methods)
        addMissingTables(method, experiment.problem.dimension);
    dropInapplicableSettings(experiment);
}

void keepProbesInside(const Experiment& before, Experiment& after)
{
    if (after.methods.size() < before.methods.size())
        return; // After a removal, the methods no longer match by index.
    for (std::size_t i = 0; i < after.methods.size(); ++i)
        if (probesInsideByDefault(after.methods[i], after.problem) &&
            !(i < before.methods.size() &&
              probesInsideByDefault(before.methods[i], before.problem)))
            after.methods[i].probeInside = true;
}

void switchToCommand(Experiment& experiment, const Problem& problem)
{
    if (hasTruth(std::exchange(experiment.problem, problem))) {
        experiment.title.clear();
        experiment.replications = 1;
        experiment.gains = {};
        experiment.methods = {{.algorithm = remedyAlgorithm().entry.name}};
        if (!remedyAlgorithm().runsIn(problem.dimension))
            experiment.methods = {{}};
        experiment.budget = 50 * (problem.dimension + 1);
    }
}

void switchLoss(Experiment& experiment, const std::string& name, const Problem& formulaProblem)
{
    const Problem& old = experiment.problem;
    if (name == old.loss && hasTruth(old))
        return;
    const LossKind* loss = findIn(lossCatalogue(), name);
    Problem problem =
        loss == nullptr
            ? formulaProblem
            : Problem{.loss = name, .dimension = loss->dimensions.nearest(old.dimension)};
    problem.noise = old.noise;
    problem.sigma = isSimulation(problem) ? 0 : old.sigma;
    problem.parameters = old.parameters;
    experiment.problem = problem;
    experiment.title.clear();
    makeGainsAutomatic(experiment);
}

void switchFormula(Experiment& experiment, const std::string& formula)
{
    const std::string old = std::exchange(experiment.problem.formula, formula);
    if (replaced(old, " ", "") != replaced(formula, " ", ""))
        makeGainsAutomatic(experiment);
}

void makeGainsAutomatic(Experiment& experiment)
{
    experiment.gains = {.from = experiment.gains.from};
    for (Method& method : experiment.methods)
        method.gains = {};
}

void takeGainsFrom(Experiment& experiment, const GainSource& source)
{
    makeGainsAutomatic(experiment);
    experiment.gains.from = source.measured ? source.entry.name : "";
}

void scatterStarts(Experiment& experiment)
{
    experiment.problem.scatter = scatterOrSuggested(experiment.problem);
}

void applyRemedy(Experiment& experiment, std::size_t method, const Diagnosis& diagnosis)
{
    switch (diagnosis.remedy) {
    case Remedy::MoreBudget:
        experiment.budget = diagnosis.budget;
        break;
    case Remedy::AutomaticGains:
        experiment.gains = {.from = experiment.gains.from};
        experiment.methods.at(method).gains = {};
        break;
    case Remedy::Scale: // A scale changes the units of the gains.
        experiment.problem.scale = diagnosis.scale;
        makeGainsAutomatic(experiment);
        break;
    case Remedy::AddMethod:
        appendMethod(experiment.methods, {.algorithm = remedyAlgorithm().entry.name});
        break;
    case Remedy::Scatter:
        scatterStarts(experiment);
        break;
    case Remedy::UseRdkw:
    case Remedy::UseBernoulli:
        changeDirections(experiment.methods.at(method), diagnosis.remedy);
        break;
    case Remedy::Tune:
    case Remedy::None:
        break;
    }
}

void adaptOpeningStepToDimension(Experiment& experiment)
{
    static const Experiment opening = presetNamed(openingPreset);
    Gains withAutomaticStep = opening.gains;
    withAutomaticStep.a.reset();
    if (experiment.gains == opening.gains || experiment.gains == withAutomaticStep)
        experiment.gains = experiment.problem.dimension > opening.problem.dimension
                               ? withAutomaticStep
                               : opening.gains;
}

void appendMethod(std::vector<Method>& methods, Method method)
{
    std::vector<std::size_t> taken;
    for (std::size_t i = 0; i < methods.size(); ++i)
        taken.push_back(styleOf(methods, i));
    std::size_t style = 0;
    while (std::ranges::count(taken, style) > 0)
        ++style;
    method.style = style == taken.size() ? 0 : static_cast<std::int64_t>(style) + 1;
    methods.push_back(std::move(method));
}

void addMethod(Experiment& experiment)
{
    const std::vector<Method> suggestions{{.algorithm = "spsa", .sequence = "bernoulli"},
                                          {.algorithm = "rdkw", .sequence = "circulant"},
                                          {.algorithm = "rdkw", .sequence = "hadamard"},
                                          {.algorithm = "spsa", .sequence = "segmented-uniform"},
                                          {.algorithm = "rdkw", .sequence = "sphere"},
                                          {.algorithm = "rdkw", .sequence = "gaussian"}};
    const auto uses = [&](const Method& suggestion) {
        return std::ranges::count(experiment.methods, describe(suggestion), describe);
    };
    appendMethod(experiment.methods, *std::ranges::min_element(suggestions, {}, uses));
}

void removeMethod(std::vector<Method>& methods, std::size_t index)
{
    for (std::size_t i = index + 1; i < methods.size(); ++i)
        methods[i].style = static_cast<std::int64_t>(styleOf(methods, i)) + 1;
    methods.erase(methods.begin() + static_cast<std::ptrdiff_t>(index));
}

} // namespace perturblab::ui
