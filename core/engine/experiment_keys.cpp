#include "core/engine/experiment_keys.h"

#include "core/base/pretty_text.h"
#include "core/engine/validation.h"
#include "core/loss/loss.h"
#include "core/method/options.h"
#include "core/problem/keys.h"

namespace perturblab {
namespace {

using Owner = ExperimentKey::Owner;

double numberOf(const std::string& text)
{
    return parseNumber(text).value_or(undefined);
}

bool hasParameter(const std::vector<Parameter>& parameters, const std::string& key)
{
    return std::ranges::count(parameters, key, &Parameter::key) > 0;
}

void keepOnlyKnown(Parameters& given, const std::vector<Parameter>& known)
{
    std::erase_if(given, [&](const auto& item) { return !hasParameter(known, item.first); });
}

/// Two entries of a catalogue may give one key different defaults.
template <typename ProblemOrMethod>
std::string textOfParameter(const ProblemOrMethod& owner, const std::string& key)
{
    for (const Parameter& about : ownParameters(owner))
        if (about.key == key)
            return exactText(about.valueIn(owner.parameters));
    return "";
}

template <typename Value>
std::string textOfMember(const Value& value)
{
    if constexpr (std::is_same_v<Value, bool>)
        return value ? "true" : "false";
    else if constexpr (std::is_same_v<Value, std::optional<double>>)
        return value ? exactText(*value) : "";
    else if constexpr (std::is_arithmetic_v<Value> || std::is_same_v<Value, std::string>)
        return concat(value);
    else
        return value.empty() ? "" : concat(value[0]);
}

/// A list gets one number, which stands for all coordinates.
template <typename Value>
void setMember(Value& member, const std::string& text)
{
    if constexpr (std::is_same_v<Value, bool>)
        member = text == "true";
    else if constexpr (std::is_same_v<Value, std::int64_t>)
        member = std::llround(numberOf(text));
    else if constexpr (std::is_same_v<Value, std::string>)
        member = text;
    else if constexpr (!std::is_same_v<Value, std::vector<std::string>>)
        member = Value{numberOf(text)};
}

/// What a user has said of the start and the bounds is kept, unless the dimension must change.
void changeLoss(Experiment& experiment, const std::string& name)
{
    const Problem old = experiment.problem;
    if (name == old.loss)
        return;
    Problem& problem = experiment.problem;
    const std::int64_t dimension =
        lookUp(lossCatalogue(), name, "loss").dimensionsFor(old.parameters).nearest(old.dimension);
    if (dimension != old.dimension)
        problem = {.dimension = dimension,
                   .noise = old.noise,
                   .sigma = old.sigma,
                   .parameters = old.parameters};
    problem.loss = name;
    problem.formula.clear();
    problem.names.clear();
    problem.optimum.clear();
    for (Method& method : experiment.methods)
        if (probesInsideByDefault(method, problem) && !probesInsideByDefault(method, old))
            method.probeInside = true;
}

class KeyLister {
public:
    std::vector<ExperimentKey> list()
    {
        for (const ProblemKey& key : problemKeys())
            addProblemKey(key);
        addCount(runKeys().budget, &Experiment::budget);
        addCount(runKeys().replications, &Experiment::replications);
        addCount({.key = "seed",
                  .label = "Seed",
                  .accepted = {0, 9e15},
                  .slider = {1, 6},
                  .whole = true},
                 &Experiment::seed);
        for (const GainKey& gain : gainKeys())
            addGain(gain);
        for (const MethodKey& key : methodKeys())
            addMethodKey(key);
        return keys_;
    }

private:
    void add(ExperimentKey key)
    {
        const auto nameOf = [](const ExperimentKey& listed) { return listed.about.key; };
        if (std::ranges::count(keys_, key.about.key, nameOf) == 0)
            keys_.push_back(std::move(key));
    }

    /// The key's choices, which for a number are none. Nothing for free text, such as a formula.
    template <typename... Types>
    static std::optional<std::vector<Entry>> choicesOf(const Key<Types...>& key)
    {
        return std::visit(
            [&]<typename Value, typename Of>(Value Of::*) -> std::optional<std::vector<Entry>> {
                if constexpr (std::is_same_v<Value, bool>)
                    return std::vector<Entry>{{"false", "off"}, {"true", "on"}};
                if constexpr (std::is_same_v<Value, std::string> ||
                              std::is_same_v<Value, std::vector<std::string>>)
                    return key.choices.empty() ? std::nullopt : std::optional(key.choices);
                return key.choices;
            },
            key.member);
    }

    void addCount(const Parameter& about, std::int64_t Experiment::*member)
    {
        add({.about = about,
             .applies = [](const Problem&, const Method&) { return true; },
             .get = [member](const Experiment& all, const Method&) { return concat(all.*member); },
             .set = [member](Experiment& all, Method&,
                             const std::string& value) { setMember(all.*member, value); }});
    }

    void addProblemKey(const ProblemKey& key)
    {
        if (const auto choices = choicesOf(key))
            add({key.about, *choices, Owner::Problem,
                 [&key](const Problem& problem, const Method&) {
                     return whyInapplicable(key, problem).empty();
                 },
                 [&key](const Experiment& all, const Method&) {
                     return std::visit([&](auto of) { return textOfMember(all.problem.*of); },
                                       key.member);
                 },
                 [&key](Experiment& all, Method&, const std::string& value) {
                     if (key.about.key == "loss")
                         changeLoss(all, value);
                     else if (key.about.key == "dimension")
                         resize(all.problem, std::llround(numberOf(value)));
                     else
                         std::visit([&](auto of) { setMember(all.problem.*of, value); },
                                    key.member);
                 }});
        for (const Entry& entry : key.choices)
            for (const Parameter& about : entry.parameters)
                add({about,
                     {},
                     Owner::Problem,
                     [&about](const Problem& problem, const Method&) {
                         return hasParameter(ownParameters(problem), about.key);
                     },
                     [&about](const Experiment& all, const Method&) {
                         return textOfParameter(all.problem, about.key);
                     },
                     [&about](Experiment& all, Method&, const std::string& value) {
                         setProblemParameter(all.problem, about.key, numberOf(value));
                     }});
    }

    void addGain(const GainKey& gain)
    {
        add({gain.parameter,
             {},
             Owner::Method,
             [](const Problem&, const Method& method) { return algorithmOf(method).takesGains(); },
             [&gain](const Experiment& all, const Method& method) {
                 return textOfMember(combine(method.gains, all.gains).*gain.given);
             },
             [&gain](Experiment&, Method& method, const std::string& value) {
                 method.gains.*gain.given = numberOf(value);
             }});
    }

    void addMethodKey(const MethodKey& key)
    {
        // The methods are there to be compared by their algorithms, so that is not varied.
        if (const auto choices = choicesOf(key); choices && key.about.key != "algorithm")
            add({key.about, *choices, Owner::Method,
                 [&key](const Problem& problem, const Method& method) {
                     return whyInapplicable(key, method, problem).empty();
                 },
                 [&key](const Experiment&, const Method& method) {
                     return std::visit([&](auto of) { return textOfMember(method.*of); },
                                       key.member);
                 },
                 [&key](Experiment&, Method& method, const std::string& value) {
                     std::visit([&](auto of) { setMember(method.*of, value); }, key.member);
                 }});
        for (const Entry& entry : key.choices)
            for (const Parameter& about : entry.parameters)
                add({about,
                     {},
                     Owner::Method,
                     [&about](const Problem&, const Method& method) {
                         return hasParameter(ownParameters(method), about.key);
                     },
                     [&about](const Experiment&, const Method& method) {
                         return textOfParameter(method, about.key);
                     },
                     [&about](Experiment&, Method& method, const std::string& value) {
                         method.parameters[about.key] = numberOf(value);
                     }});
    }

    std::vector<ExperimentKey> keys_;
};

} // namespace

bool ExperimentKey::appliesTo(const Experiment& experiment) const
{
    if (owner != Owner::Method)
        return applies(experiment.problem, {});
    return std::ranges::any_of(experiment.methods, [&](const Method& method) {
        return applies(experiment.problem, method);
    });
}

void ExperimentKey::setIn(Experiment& experiment, const std::string& value) const
{
    std::vector<Method> anyOne(1);
    for (Method& method : owner == Owner::Method ? experiment.methods : anyOne)
        if (applies(experiment.problem, method))
            set(experiment, method, value);
    if (!choices.empty())
        dropInapplicableSettings(experiment);
}

std::string ExperimentKey::checked(const std::string& value, const std::string& path) const
{
    if (!choices.empty())
        return lookUp(choices, value, path).name;
    if (!about.accepts(numberOf(value)))
        throw InputError(path, concat(about.key, " must be ",
                                      std::isinf(numberOf(value)) ? "finite" : about.acceptedText(),
                                      ", not ",
                                      std::isnan(numberOf(value)) ? inQuotes(value) : value, "."));
    return exactText(numberOf(value));
}

std::string ExperimentKey::labelOf(const std::string& value) const
{
    if (const Entry* choice = findIn(choices, value))
        return choice->label;
    return about.whole ? plainDecimalText(numberOf(value)) : prettyText(numberOf(value), 10);
}

const std::vector<ExperimentKey>& experimentKeys()
{
    static const std::vector<ExperimentKey> keys = KeyLister().list();
    return keys;
}

const ExperimentKey* findExperimentKey(std::string_view name)
{
    const auto found = std::ranges::find_if(
        experimentKeys(), [name](const ExperimentKey& key) { return key.about.key == name; });
    return found == experimentKeys().end() ? nullptr : &*found;
}

const ExperimentKey& experimentKey(std::string_view name, const std::string& path)
{
    if (const ExperimentKey* key = findExperimentKey(name))
        return *key;
    if (name == "A")
        throw InputError(path, "Write \"a\" for the step, and \"offset\" for the papers' A.");
    std::vector<std::string> known;
    for (const ExperimentKey& key : experimentKeys())
        known.push_back(key.about.key);
    throw InputError(
        path, concat("There is no key ", inQuotes(name), " to vary.", suggestion(name, known)));
}

void dropInapplicableSettings(Experiment& experiment)
{
    for (const ProblemKey& key : problemKeys())
        if (!whyInapplicable(key, experiment.problem).empty())
            key.reset(experiment.problem);
    dropUnusedParameters(experiment.problem);
    for (Method& method : experiment.methods) {
        for (const MethodKey& key : methodKeys())
            if (!whyInapplicable(key, method, experiment.problem).empty())
                key.reset(method);
        const AlgorithmKind* algorithm = findIn(algorithmCatalogue(), method.algorithm);
        if (algorithm != nullptr && !algorithm->takesGains())
            method.gains = {};
        if (!takesTable(method)) {
            method.rows.clear();
            method.rowsByDimension.clear();
        }
        if (algorithm == nullptr || algorithm->rule != MoveRule::OwnTable) {
            method.moveRows.clear();
            method.moveRowsByDimension.clear();
        }
        keepOnlyKnown(method.parameters, ownParameters(method));
    }
}

void dropUnusedParameters(Problem& problem)
{
    keepOnlyKnown(problem.parameters, ownParameters(problem));
}

void setProblemParameter(Problem& problem, const std::string& key, double value)
{
    const LossKind* loss = findIn(lossCatalogue(), problem.loss);
    const bool choosesMember = loss != nullptr && loss->memberStart != nullptr &&
                               hasParameter(loss->entry.parameters, key);
    const bool changes = !problem.parameters.contains(key) || problem.parameters[key] != value;
    problem.parameters[key] = value;
    if (choosesMember && changes)
        problem = {.loss = problem.loss,
                   .dimension = loss->dimensionsFor(problem.parameters).least,
                   .noise = problem.noise,
                   .sigma = problem.sigma,
                   .parameters = problem.parameters};
}

} // namespace perturblab
