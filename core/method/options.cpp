#include "core/method/options.h"

#include "core/loss/loss.h"
#include "core/method/direction_rule.h"
#include "core/method/outside.h"
#include "core/method/step_rule.h"
#include "core/problem/truth.h"

#include <set>

namespace perturblab {
namespace {

std::string unlessSimultaneous(const Method& /*method*/, const AlgorithmKind& algorithm,
                               const Problem& /*problem*/)
{
    return algorithm.takesSequence() ? ""
                                     : concat(algorithm.entry.name, " chooses its own directions");
}

std::string unlessCycle(const Method& method, const AlgorithmKind& algorithm,
                        const Problem& problem)
{
    if (!algorithm.takesSequence())
        return unlessSimultaneous(method, algorithm, problem);
    const SequenceKind* sequence = findIn(sequenceCatalogue(), method.sequence);
    return sequence != nullptr && sequence->isCycle ? "" : "a random sequence has no period";
}

std::string unlessConjugate(const Method& method, const AlgorithmKind& /*algorithm*/,
                            const Problem& /*problem*/)
{
    const DirectionKind* direction = findIn(directionCatalogue(), method.direction);
    return direction == nullptr || direction->takesConjugate ? ""
                                                             : "only a frame direction has a β";
}

std::string unlessSeveralMeasurements(const Method& method, const AlgorithmKind& algorithm,
                                      const Problem& /*problem*/)
{
    if (!algorithm.probes())
        return "robbins-monro measures the gradient, not the loss";
    const bool single = method.measurements == 1 && method.resamples == 1 && !method.blocking;
    return single ? "a step has only one measurement" : "";
}

std::string unlessProbesAndBounds(const Method& /*method*/, const AlgorithmKind& algorithm,
                                  const Problem& problem)
{
    if (!algorithm.probes())
        return "robbins-monro has no probes";
    return hasBounds(problem) ? "" : "the problem has no bounds";
}

std::string unlessOutside(const Method& /*method*/, const AlgorithmKind& algorithm,
                          const Problem& /*problem*/)
{
    return algorithm.runsOutside ? "" : "the algorithm is not \"program\"";
}

template <typename Item>
std::string labelIn(const std::vector<Item>& catalogue, const std::string& name)
{
    const Item* item = findIn(catalogue, name);
    return item == nullptr ? name : entryOf(*item).label;
}

} // namespace

std::string whyInapplicable(const MethodKey& key, const Method& method, const Problem& problem)
{
    const AlgorithmKind* algorithm = findIn(algorithmCatalogue(), method.algorithm);
    if (algorithm == nullptr || &key == &methodKeys().front())
        return "";
    if (algorithm->takesSharedNoise && key.about.key == "shared_noise")
        return "";
    if (key.whyInapplicable == unlessOutside)
        return unlessOutside(method, *algorithm, problem);
    if (!algorithm->takesGains())
        return concat(algorithm->entry.name, " takes steps of its own, and has no options",
                      algorithm->takesSharedNoise ? " but shared_noise" : "");
    return key.whyInapplicable == nullptr ? "" : key.whyInapplicable(method, *algorithm, problem);
}

const std::vector<MethodKey>& methodKeys()
{
    static const std::vector<MethodKey> keys{
        {.about = {"algorithm", "Algorithm", "How the next points are chosen"},
         .member = &Method::algorithm,
         .choices = entriesOf(algorithmCatalogue()),
         .alwaysWritten = true},
        {{"sequence", "Sequence", "The directions r that the probes x ± cr take"},
         &Method::sequence,
         entriesOf(sequenceCatalogue()),
         unlessSimultaneous},
        {.about = {.key = "measurements",
                   .label = "Per step",
                   .summary = "Two measurements give the slope (y⁺ − y⁻)/(2c); one gives y⁺/c",
                   .byDefault = 2,
                   .accepted = {1, 2},
                   .whole = true},
         .member = &Method::measurements,
         .choices = {{"2", "2 measurements", "ĝ = (y⁺ − y⁻)/(2c) · d"},
                     {"1", "1 measurement", "ĝ = y⁺/c · d"}},
         .whyInapplicable = unlessSimultaneous,
         .alwaysWritten = true},
        {{"mirror", "Mirror", "Follow every direction by its negative: r₀, −r₀, r₁, −r₁, …"},
         &Method::mirror,
         {},
         unlessSimultaneous},
        {.about = {"reshuffle", "Reshuffle",
                   "Draw each coordinate's sign afresh for every period of the cycle"},
         .member = &Method::reshuffle,
         .whyInapplicable = unlessCycle},
        {{"step", "Step rule", "What makes aₙ shrink"}, &Method::step, entriesOf(stepCatalogue())},
        {{"direction", "Direction", "The step is xₙ + aₙs"},
         &Method::direction,
         entriesOf(directionCatalogue())},
        {{"conjugate", "Rule for β", "The weight of the last direction in s = −ĝ + βsₙ₋₁"},
         &Method::conjugate,
         entriesOf(conjugateCatalogue()),
         unlessConjugate},
        {{.key = "resamples",
          .label = "Resamples",
          .summary =
              "ĝ is the mean of m estimates along the next m directions, at m times the cost",
          .byDefault = 1,
          .accepted = {1, 1000},
          .slider = {1, 20},
          .whole = true},
         &Method::resamples},
        {{.key = "blocking",
          .label = "Blocking",
          .summary = "Measure at the new point, and undo the step if y rose by more than this",
          .accepted = {0, infinity},
          .slider = {1e-4, 10},
          .scale = Scale::Logarithmic},
         &Method::blocking},
        {{.key = "average_from",
          .label = "Average from",
          .summary = "After this fraction of the run, report the running mean of the iterates",
          .byDefault = 0.5,
          .accepted = {0, 1},
          .slider = {0, 1}},
         &Method::averageFrom},
        {{"shared_noise", "Shared noise",
          "The probes of a pair meet the same random numbers, so that added noise cancels: e⁺ = "
          "e⁻"},
         &Method::sharedNoise,
         {},
         unlessSeveralMeasurements},
        {{"probe_inside", "Probe inside the bounds",
          "Move the pair x ± cr inward, and shrink c if need be, so that both lie within the "
          "bounds"},
         &Method::probeInside,
         {},
         unlessProbesAndBounds},
        {.about = {"command", "Script", "The command that runs the method"},
         .member = &Method::command,
         .whyInapplicable = unlessOutside,
         .hasOwnControl = true},
        {.about = {.key = "timeout",
                   .label = "Timeout, s",
                   .summary = "The longest that the program may take to ask for its next point",
                   .byDefault = defaultOutsideTimeout,
                   .accepted = {0.01, 1e6},
                   .slider = {1, 1000},
                   .scale = Scale::Logarithmic},
         .member = &Method::timeout,
         .whyInapplicable = unlessOutside,
         .hasOwnControl = true},
    };
    return keys;
}

std::vector<Parameter> ownParameters(const Method& method)
{
    return parametersChosenBy(methodKeys(), method);
}

std::string describe(const Method& method)
{
    if (runsOutside(method) && !nameOfCommand(method.command).empty())
        return nameOfCommand(method.command);
    std::vector<std::string> parts{labelIn(algorithmCatalogue(), method.algorithm)};
    const AlgorithmKind* algorithm = findIn(algorithmCatalogue(), method.algorithm);
    if (algorithm != nullptr && algorithm->takesSequence())
        parts.push_back(labelIn(sequenceCatalogue(), method.sequence.empty()
                                                         ? defaultSequence().entry.name
                                                         : method.sequence));
    const auto addIf = [&parts](bool applies, const std::string& text) {
        if (applies)
            parts.push_back(text);
    };
    addIf(method.measurements == 1, "1 measurement");
    addIf(method.mirror, "mirrored");
    addIf(method.reshuffle, "reshuffled");
    addIf(method.step != Method().step, labelIn(stepCatalogue(), method.step));
    addIf(method.direction != Method().direction, labelIn(directionCatalogue(), method.direction));
    addIf(method.resamples != 1, concat("×", method.resamples));
    addIf(method.blocking.has_value(), "blocking");
    addIf(method.averageFrom.has_value(), "averaged");
    return joined(parts, " · ");
}

bool probesInsideByDefault(const Method& method, const Problem& problem)
{
    const AlgorithmKind* algorithm = findIn(algorithmCatalogue(), method.algorithm);
    return (!hasTruth(problem) || isSimulation(problem)) && algorithm != nullptr &&
           algorithm->takesGains() && unlessProbesAndBounds(method, *algorithm, problem).empty();
}

Method withoutLabels(Method method)
{
    method.name.clear();
    method.hidden = false;
    method.style = 0;
    method.colour.clear();
    return method;
}

Experiment numericalSettings(Experiment experiment)
{
    experiment.title.clear();
    experiment.views.clear();
    experiment.vary.clear();
    experiment.tune.clear();
    for (Method& method : experiment.methods)
        method = withoutLabels(std::move(method));
    return experiment;
}

std::size_t styleOf(const std::vector<Method>& methods, std::size_t method)
{
    const std::int64_t style = methods[method].style;
    return style == 0 ? method : static_cast<std::size_t>(style - 1);
}

Experiment withNames(Experiment experiment)
{
    const std::vector<std::string> names = methodNames(experiment.methods);
    for (std::size_t i = 0; i < names.size(); ++i)
        experiment.methods[i].name = names[i];
    return experiment;
}

std::vector<std::string> methodNames(const std::vector<Method>& methods)
{
    std::set<std::string> taken;
    for (const Method& method : methods)
        taken.insert(method.name);
    std::vector<std::string> names;
    for (const Method& method : methods) {
        std::string name = method.name;
        for (int copy = 1; method.name.empty() && (name.empty() || !taken.insert(name).second);
             ++copy)
            name = copy == 1 ? describe(method) : concat(describe(method), " (", copy, ")");
        names.push_back(name);
    }
    return names;
}

} // namespace perturblab
