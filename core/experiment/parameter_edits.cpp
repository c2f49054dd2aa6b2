#include "core/experiment/parameter_edits.h"

#include "core/engine/validation.h"
#include "core/loss/loss.h"
#include "core/problem/keys.h"

namespace perturblab {

void setProblemParameter(Problem& problem, const std::string& key, double value)
{
    const LossKind* loss = findIn(lossCatalogue(), problem.loss);
    const bool choosesMember = loss != nullptr && loss->memberStart != nullptr &&
                               std::ranges::count(loss->entry.parameters, key, &Parameter::key) > 0;
    const bool changes = !problem.parameters.contains(key) || problem.parameters[key] != value;
    problem.parameters[key] = value;
    if (choosesMember && changes)
        problem = {.loss = problem.loss,
                   .dimension = loss->dimensionsFor(problem.parameters).least,
                   .noise = problem.noise,
                   .sigma = problem.sigma,
                   .parameters = problem.parameters};
}

void setGain(Experiment& experiment, std::size_t method, const GainKey& gain,
             std::optional<double> value)
{
    const bool own =
        method < experiment.methods.size() && experiment.methods[method].gains != Gains();
    Gains& gains = own ? experiment.methods[method].gains : experiment.gains;
    gains.*gain.given = value;
}

std::optional<double> sliderValue(const Experiment& experiment, std::size_t method,
                                  const Parameter& about)
{
    const Problem& problem = experiment.problem;
    const Gains own =
        method < experiment.methods.size() ? experiment.methods[method].gains : Gains();
    if (const GainKey* gain = findGainKey(about.key))
        return combine(own, experiment.gains).*gain->given;
    const RunKeys& keys = runKeys();
    Parameters all = problem.parameters;
    all.insert({{keys.sigma.key, problem.sigma},
                {keys.dimension.key, problem.dimension},
                {keys.scatter.key, problem.scatter.empty() ? 0 : problem.scatter[0]},
                {keys.budget.key, experiment.budget},
                {keys.replications.key, experiment.replications}});
    return about.valueIn(all);
}

void setSliderValue(Experiment& experiment, std::size_t method, const Parameter& about,
                    std::optional<double> value)
{
    const RunKeys& keys = runKeys();
    const double number = value.value_or(about.byDefault);
    if (const GainKey* gain = findGainKey(about.key))
        setGain(experiment, method, *gain, value);
    else if (about.key == keys.sigma.key)
        experiment.problem.sigma = number;
    else if (about.key == keys.dimension.key)
        resize(experiment.problem, std::llround(number));
    else if (about.key == keys.scatter.key)
        experiment.problem.scatter = {number};
    else if (about.key == keys.budget.key)
        experiment.budget = std::llround(number);
    else if (about.key == keys.replications.key)
        experiment.replications = std::llround(number);
    else
        setProblemParameter(experiment.problem, about.key, number);
}

} // namespace perturblab
