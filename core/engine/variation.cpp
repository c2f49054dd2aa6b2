#include "core/engine/variation.h"

#include "core/loss/loss.h"
#include "core/method/options.h"

#include <set>

namespace perturblab {
namespace {

constexpr std::size_t mostCases = 10'000;

Vector usualNumbers(const Experiment& experiment, const ExperimentKey& key)
{
    const Parameter& about = key.about;
    double present = undefined;
    for (const Method& method : experiment.methods)
        if (std::isnan(present))
            present = parseNumber(key.get(experiment, method)).value_or(undefined);
    Vector values;
    if (about.key == "dimension") {
        const LossKind* loss = findIn(lossCatalogue(), experiment.problem.loss);
        for (std::int64_t p = 2; p <= 128; p *= 2)
            values.push_back(static_cast<double>(
                loss == nullptr ? p
                                : loss->dimensionsFor(experiment.problem.parameters).nearest(p)));
    } else if (about.scale == Scale::Logarithmic) {
        double centre = present;
        if (!(centre > 0))
            centre = std::pow(10, std::floor(std::log10(about.slider.low * about.slider.high) / 2));
        for (const double factor : {0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0})
            if (!about.whole || (factor >= 0.03 && factor <= 10))
                values.push_back(about.whole ? std::ceil(centre * factor)
                                             : roundToDigits(centre * factor, 6));
    } else if (std::isfinite(about.slider.high - about.slider.low)) {
        for (const double fraction : {0.0, 0.2, 0.4, 0.6, 0.8, 1.0}) {
            const double value = std::lerp(about.slider.low, about.slider.high, fraction);
            values.push_back(about.whole ? std::round(value) : roundToDigits(value, 2));
        }
        values.push_back(present);
    }
    std::erase_if(values, [&](double value) { return !about.accepts(value); });
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

} // namespace

const GainKey& gainToTune(const std::string& key)
{
    if (const GainKey* gain = findGainKey(key))
        return *gain;
    throw InputError("tune", concat(inQuotes(key),
                                    " cannot be tuned. Accepted: a, offset, alpha, c, gamma. "
                                    "Write \"offset\" for the papers' A."));
}

Variations checkedVariations(Variations vary, const std::vector<std::string>& tune)
{
    if (vary.size() > 2)
        throw InputError("vary", concat("Vary one key or two, not ", vary.size(), "."));
    if (vary.size() == 2 && vary[0].key == vary[1].key)
        throw InputError("vary", vary[0].key + " is varied twice.");
    for (auto& [name, values] : vary) {
        const std::string path = "vary." + name;
        const ExperimentKey& key = experimentKey(name, path);
        if (values.empty())
            throw InputError(path, concat("Give the values of ", name, "."));
        for (std::string& value : values)
            value = key.checked(value, path);
        std::set<std::string> seen;
        std::erase_if(values, [&](const std::string& value) { return !seen.insert(value).second; });
        if (key.choices.empty())
            std::ranges::sort(values, {}, parseNumber);
    }
    if (caseCount(vary) > mostCases)
        throw InputError("vary",
                         concat("The limit is ", mostCases, " cases, not ", caseCount(vary), "."));
    for (const std::string& gain : tune)
        if (varies(vary, gainToTune(gain).parameter.key))
            throw InputError("tune", gain + " cannot be both varied and tuned.");
    return vary;
}

std::vector<std::string> usualValues(const Experiment& experiment, const ExperimentKey& key)
{
    std::vector<std::string> values;
    for (const Entry& choice : key.choices) {
        // These need more than their name: a table, a member's number, or bounds of their own.
        const LossKind* loss =
            key.about.key == "loss" ? findIn(lossCatalogue(), choice.name) : nullptr;
        if (choice.name != tableSequence().entry.name &&
            (loss == nullptr || (loss->memberStart == nullptr &&
                                 loss->isSimulation == isSimulation(experiment.problem))))
            values.push_back(choice.name);
    }
    for (const double value : key.choices.empty() ? usualNumbers(experiment, key) : Vector())
        values.push_back(exactText(value));
    return values;
}

bool varies(const Variations& vary, std::string_view key)
{
    return std::ranges::count(vary, key, &Variation::key) > 0;
}

std::size_t caseCount(const Variations& vary)
{
    std::size_t count = 1;
    for (const Variation& variation : vary)
        count *= variation.values.size();
    return count;
}

std::vector<std::string> valuesAt(const Variations& vary, std::size_t index)
{
    std::vector<std::string> values(vary.size());
    for (std::size_t k = vary.size(); k-- > 0; index /= vary[k].values.size())
        values[k] = vary[k].values[index % vary[k].values.size()];
    return values;
}

std::string caseName(const Variations& vary, std::size_t index)
{
    std::vector<std::string> parts = valuesAt(vary, index);
    for (std::size_t k = 0; k < vary.size(); ++k)
        parts[k] = concat(vary[k].key, " = ", parts[k]);
    return joined(parts, ", ");
}

Experiment withValuesAt(Experiment experiment, const Variations& vary, std::size_t index)
{
    const std::vector<std::string> values = valuesAt(vary, index);
    // A choice comes first, since it decides which numbers there are.
    for (const bool isNumber : {false, true})
        for (std::size_t k = 0; k < vary.size(); ++k)
            if (const ExperimentKey& key = experimentKey(vary[k].key);
                key.choices.empty() == isNumber)
                key.setIn(experiment, values[k]);
    return experiment;
}

void refuseIdleKeys(std::span<const Experiment> experiments, const Variations& vary,
                    const std::vector<std::string>& tune)
{
    const auto appliesSomewhere = [&](const ExperimentKey& key) {
        for (const Experiment& experiment : experiments)
            for (std::size_t index = 0; index < caseCount(vary); ++index)
                if (key.appliesTo(withValuesAt(experiment, vary, index)))
                    return true;
        return false;
    };
    for (const Variation& variation : vary)
        if (const ExperimentKey& key = experimentKey(variation.key); !appliesSomewhere(key))
            throw InputError("vary." + variation.key,
                             concat(variation.key, " cannot be varied here: ",
                                    key.owner == ExperimentKey::Owner::Method
                                        ? "no method has it."
                                        : "the problem does not have it."));
    if (!tune.empty() && !appliesSomewhere(experimentKey(tune[0])))
        throw InputError("tune", "No method here has gains to tune.");
}

std::vector<Method> withNamesForAllCases(const Experiment& experiment, const Variations& vary)
{
    const auto partsOf = [](const Method& method) {
        return split(replaced(describe(method), " · ", "\n"), '\n');
    };
    std::vector<std::vector<std::string>> parts;
    std::ranges::transform(experiment.methods, std::back_inserter(parts), partsOf);
    for (const Variation& variation : vary) {
        const ExperimentKey& key = experimentKey(variation.key);
        if (key.owner != ExperimentKey::Owner::Method)
            continue;
        for (const std::string& value : variation.values) {
            Experiment changed = experiment;
            key.setIn(changed, value);
            auto own = parts.begin();
            for (const Method& method : changed.methods)
                std::erase_if(*own++, [now = partsOf(method)](const std::string& part) {
                    return std::ranges::count(now, part) == 0;
                });
        }
    }
    std::vector<Method> methods = withNames(experiment).methods;
    for (std::size_t i = 0; i < methods.size(); ++i) {
        const std::string common = joined(parts[i], " · ");
        if (!experiment.methods[i].name.empty() || common == describe(methods[i]))
            continue;
        std::string name = common;
        for (int copy = 2; std::ranges::count(methods, name, &Method::name) > 0; ++copy)
            name = concat(common, " (", copy, ")");
        methods[i].name = name;
    }
    return methods;
}

} // namespace perturblab
