#include "core/program/log_content.h"

#include "core/engine/plan.h"
#include "core/experiment/experiment_file.h"
#include "core/experiment/experiment_parts.h"
#include "core/method/options.h"

#include <algorithm>
#include <set>
#include <utility>

namespace perturblab {
namespace {

/// The settings that decide which value the program gives for a measurement of a run.
Experiment problemSettingsOf(const Experiment& resolved)
{
    Experiment settings{.seed = resolved.seed, .problem = withDefaults(resolved.problem)};
    settings.problem.timeout.reset();
    settings.problem.copies = 1;
    settings.problem.optimum.clear();
    return settings;
}

std::vector<Method> methodsToLog(const Experiment& resolved)
{
    const std::vector<std::string> names = methodNames(resolved.methods);
    std::vector<Method> methods;
    for (const Method& given : resolved.methods) {
        Method method = withDefaults(withoutLabels(given));
        if (algorithmOf(method).takesGains())
            method = withSharedGains(method, resolved.gains);
        if (areFromMeasurements(method.gains)) // For a command that is the default.
            method.gains.from.clear();
        method.name = names[methods.size()];
        methods.push_back(std::move(method));
    }
    return methods;
}

bool measureAlike(const Method& first, const Method& second)
{
    return withoutLabels(first) == withoutLabels(second);
}

} // namespace

LogContent LogContent::emptyFor(const Experiment& resolved)
{
    LogContent log{problemSettingsOf(resolved)};
    log.settings.budget = resolved.budget;
    log.settings.replications = resolved.replications;
    for (Method& method : methodsToLog(resolved))
        log.methods.push_back({std::move(method), resolved.budget});
    return log;
}

bool LogContent::hasProblemOf(const Experiment& resolved) const
{
    return problemSettingsOf(settings) == problemSettingsOf(resolved);
}

std::size_t LogContent::countMethodsOf(const Experiment& resolved) const
{
    return std::ranges::count_if(methodsToLog(resolved), [this](const Method& method) {
        return std::ranges::any_of(methods, [&](const LoggedMethod& logged) {
            return measureAlike(logged.method, method);
        });
    });
}

bool LogContent::includes(const LogContent& other) const
{
    bool hasAll =
        other.damage.empty() && (hasProblemOf(other.settings) || other.withValues().empty());
    other.forEach([&](std::size_t method, std::size_t replication, const Measurement& wanted) {
        const auto isIt = [&](const Measurement& own) {
            return own.isSameCallAs(wanted) && own.value == wanted.value;
        };
        const auto hasIt = [&](const LoggedMethod& logged) {
            const auto run = logged.runs.find(replication);
            if (run == logged.runs.end() ||
                !measureAlike(logged.method, other.methods[method].method))
                return false;
            const auto own = run->second.search.find(wanted.number);
            return (own != run->second.search.end() && isIt(own->second)) ||
                   std::ranges::any_of(run->second.confirmations, isIt);
        };
        hasAll = hasAll && (std::isnan(wanted.value) || std::ranges::any_of(methods, hasIt));
    });
    return hasAll;
}

void LogContent::adopt(const Experiment& resolved)
{
    std::vector<LoggedMethod> earlier = std::exchange(methods, emptyFor(resolved).methods);
    const std::size_t wanted = methods.size();
    std::vector<std::size_t> newPlaces;
    for (LoggedMethod& logged : earlier) {
        std::size_t place = 0;
        while (place < wanted &&
               !(methods[place].runs.empty() && measureAlike(methods[place].method, logged.method)))
            ++place;
        newPlaces.push_back(place < wanted ? place : methods.size());
        if (!logged.runs.empty())
            (place < wanted ? methods[place] : methods.emplace_back()) = std::move(logged);
    }
    for (LogEntry& entry : inDoubt)
        entry.method = newPlaces[entry.method];
    takeNamesFrom(resolved);
    settings.budget = std::max(settings.budget, resolved.budget);
    settings.replications = std::max(settings.replications, resolved.replications);
}

void LogContent::takeNamesFrom(const Experiment& resolved)
{
    const std::vector<std::string> names = methodNames(resolved.methods);
    std::set<std::string> taken;
    for (std::size_t i = 0; i < methods.size(); ++i) {
        Method& method = methods[i].method;
        if (i < names.size())
            method.name = names[i];
        // A name may have 200 characters, so a long one leaves no room for a number.
        const std::string stem = characterCount(method.name) > 190 ? describe(method) : method.name;
        for (int copy = 2; !taken.insert(method.name).second; ++copy)
            method.name = concat(stem, " (", copy, ")");
    }
}

bool LogContent::add(const LogEntry& entry)
{
    LoggedRun& run = methods[entry.method].runs[entry.replication];
    if (entry.measurement.purpose != Purpose::Search)
        run.confirmations.push_back(entry.measurement);
    else if (!run.search.emplace(entry.measurement.number, entry.measurement).second)
        return false;
    if (entry.process != 0 || !inDoubt.empty())
        inDoubt.push_back(entry);
    return true;
}

std::string LogContent::addFromWords(const std::vector<std::string>& words)
{
    constexpr std::size_t valueAt = 6;
    if (words.size() != valueAt + 1 + settings.problem.dimension)
        return "it does not have one number for each variable";
    const auto* const purpose = std::ranges::find(purposeNames, words[0]);
    if (purpose == purposeNames.end())
        return inQuotes(words[0]) + " is no kind of measurement";
    // The method, the replication, the number, the seed and the process.
    const std::array<Range, valueAt - 1> ranges{{{1, static_cast<double>(methods.size())},
                                                 {1, static_cast<double>(settings.replications)},
                                                 {1, 0x1p31},
                                                 {0, 0x1p31},
                                                 {0, 0x1p31}}};
    std::vector<std::int64_t> counts;
    Vector numbers;
    for (std::size_t k = 1; k < words.size(); ++k) {
        const double value = parseNumber(words[k]).value_or(undefined);
        if (!std::isfinite(value) && !(k == valueAt && words[k] == "nan"))
            return inQuotes(words[k]) + " is not a number";
        if (k >= valueAt)
            numbers.push_back(value);
        else if (value == std::floor(value) && value >= ranges[k - 1].low &&
                 value <= ranges[k - 1].high)
            counts.push_back(std::llround(value));
        else
            return inQuotes(words[k]) + " is out of range";
    }
    const Measurement measurement{static_cast<Purpose>(purpose - purposeNames.begin()),
                                  counts[2],
                                  counts[3],
                                  {numbers.begin() + 1, numbers.end()},
                                  numbers[0]};
    return add({static_cast<std::size_t>(counts[0] - 1), static_cast<std::size_t>(counts[1] - 1),
                measurement, static_cast<std::size_t>(counts[4])})
               ? ""
               : "it repeats an earlier one";
}

void LogContent::noteDamage(const std::string& fileName, std::size_t line, const std::string& fault)
{
    if (damage.empty() && !fault.empty())
        damage = concat(fileName, " is damaged at line ", line, ": ", fault, ".");
}

void LogContent::trust(std::size_t process)
{
    for (LogEntry& entry : inDoubt)
        if (entry.process == process)
            entry.process = 0;
    while (!inDoubt.empty() && inDoubt.front().process == 0)
        inDoubt.pop_front();
}

LogContent LogContent::takeOutDoubtful()
{
    LogContent doubtful{settings};
    for (const LoggedMethod& logged : methods)
        doubtful.methods.push_back({logged.method, logged.firstBudget});
    for (const LogEntry& entry : std::exchange(inDoubt, {})) {
        doubtful.add(entry);
        LoggedRun& run = methods[entry.method].runs[entry.replication];
        if (entry.measurement.purpose == Purpose::Search)
            run.search.erase(entry.measurement.number);
        else
            run.confirmations.pop_back(); // Those in doubt are its last ones.
    }
    return doubtful;
}

void LogContent::forEach(
    const std::function<void(std::size_t, std::size_t, const Measurement&)>& visit) const
{
    for (std::size_t method = 0; method < methods.size(); ++method) {
        for (const auto& [replication, run] : methods[method].runs) {
            for (const auto& [number, measurement] : run.search)
                visit(method, replication, measurement);
            std::vector<Measurement> sorted = run.confirmations;
            std::ranges::sort(sorted, {}, [](const Measurement& one) {
                return std::tuple(one.number, one.purpose != Purpose::Repeat, one.seed,
                                  one.purpose);
            });
            for (const Measurement& measurement : sorted)
                visit(method, replication, measurement);
        }
    }
}

std::vector<Measurement> LogContent::withValues() const
{
    std::vector<Measurement> found;
    forEach([&found](std::size_t, std::size_t, const Measurement& measurement) {
        if (!std::isnan(measurement.value))
            found.push_back(measurement);
    });
    return found;
}

std::optional<double> LogContent::valueOfAnotherMethod(std::size_t method, std::size_t replication,
                                                       const Measurement& request) const
{
    const auto answersIt = [&request](const Measurement& taken) {
        return taken.seed == request.seed && taken.x == request.x && !std::isnan(taken.value);
    };
    for (std::size_t other = 0; other < methods.size(); ++other) {
        const auto found = methods[other].runs.find(replication);
        if (other == method || found == methods[other].runs.end())
            continue;
        const LoggedRun& run = found->second;
        if (request.purpose == Purpose::Search) {
            if (const auto taken = run.search.find(request.number);
                taken != run.search.end() && answersIt(taken->second))
                return taken->second.value;
        } else if (const auto taken = std::ranges::find_if(run.confirmations, answersIt);
                   taken != run.confirmations.end()) {
            return taken->value;
        }
    }
    return std::nullopt;
}

Experiment LogContent::experiment() const
{
    Experiment whole = settings;
    for (const LoggedMethod& logged : methods)
        whole.methods.push_back(logged.method);
    return whole;
}

std::string LogContent::settingsText() const
{
    return experimentText(experiment());
}

std::string LogContent::resumeText() const
{
    std::string text = tomlLine("format", newestFormat);
    for (const LoggedMethod& logged : methods)
        text += concat("\n[[method]]\n", tomlLine("name", logged.method.name),
                       tomlLine("first_budget", logged.firstBudget));
    for (const auto& [name, fingerprint] : files)
        text +=
            concat("\n[[file]]\n", tomlLine("name", name), tomlLine("fingerprint", fingerprint));
    return text;
}

void LogContent::readResumeText(std::string_view text, const std::string& fileName)
{
    TomlTable root = TomlTable::parse(text, fileName);
    root.checkFormat(newestFormat);
    for (TomlTable& section : root.sections("method")) {
        std::string name;
        std::int64_t firstBudget = 0;
        section.read("name", name);
        section.read("first_budget", firstBudget);
        section.refuseUnknownKeys();
        if (firstBudget < 1)
            section.refuse("first_budget", "first_budget must be at least 1.");
        for (LoggedMethod& logged : methods)
            if (logged.method.name == name)
                logged.firstBudget = firstBudget;
    }
    for (TomlTable& section : root.sections("file")) {
        std::string name;
        section.read("name", name);
        section.read("fingerprint", files[name]);
        section.refuseUnknownKeys();
    }
    root.refuseUnknownKeys();
}

} // namespace perturblab
