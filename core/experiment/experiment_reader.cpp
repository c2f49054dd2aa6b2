#include "core/experiment/experiment_file.h"

#include "core/engine/validation.h"
#include "core/experiment/experiment_parts.h"
#include "core/experiment/number_input.h"
#include "core/experiment/view_tables.h"
#include "core/io/text_file.h"
#include "core/method/options.h"
#include "core/problem/landscape.h"
#include "core/table/table_text.h"

namespace perturblab {
namespace {

Parameters readParameters(TomlTable& section, const std::vector<Parameter>& known,
                          const Parameters& base)
{
    Parameters parameters;
    for (const Parameter& parameter : known) {
        if (base.contains(parameter.key))
            parameters[parameter.key] = base.at(parameter.key);
        if (section.has(parameter.key))
            section.read(parameter.key, parameters[parameter.key]);
    }
    return parameters;
}

/// A file whose name really has {p} in it is taken as it is, as it was up to release 1.1.
bool isFileForEachDimension(const std::string& file, const std::filesystem::path& folder)
{
    std::error_code error;
    return file.find("{p}") != std::string::npos && !exists(folder / pathFromUtf8(file), error);
}

/// From every file that the pattern with {p} fits, or else from the table in which they were saved.
std::map<std::int64_t, Table> readRowsByDimension(TomlTable& section, const std::string& prefix,
                                                  TablePart part,
                                                  const std::filesystem::path& folder)
{
    const auto mostDimensions = std::llround(runKeys().dimension.accepted.high);
    std::map<std::int64_t, Table> tables;
    if (std::optional<TomlTable> saved = section.section(prefix + "rows_by_dimension")) {
        for (const std::string& key : saved->keys()) {
            const double p = parseNumber(key).value_or(0);
            if (!runKeys().dimension.accepts(p) || key != concat(std::llround(p)))
                saved->refuse(key, "Each key here is a dimension, such as 2.");
            saved->read(key, tables[std::llround(p)]);
        }
        if (section.has(prefix + "file"))
            section.refuse(prefix + "file", concat("Give ", prefix, "rows_by_dimension or ", prefix,
                                                   "file, not both."));
    }
    std::string pattern;
    section.read(prefix + "file", pattern);
    if (!isFileForEachDimension(pattern, folder))
        return tables;
    for (std::int64_t p = 1; p <= mostDimensions; ++p) {
        const std::string file = replaced(pattern, "{p}", concat(p));
        try {
            if (std::error_code error; exists(folder / pathFromUtf8(file), error))
                tables[p] = parseTable(readTextFile(folder / pathFromUtf8(file)), file, part);
        } catch (const InputError& error) {
            section.refuse(prefix + "file", error.what());
        }
    }
    if (tables.empty())
        section.refuse(prefix + "file", concat("No file fits ", inQuotes(pattern),
                                               ", with a dimension in place of {p}."));
    return tables;
}

Table readRows(TomlTable& section, const std::string& prefix, TablePart part,
               const std::filesystem::path& folder)
{
    Table table;
    std::string file;
    section.read(prefix + "rows", table);
    section.read(prefix + "file", file);
    if (!file.empty() && !table.empty())
        section.refuse(prefix + "file",
                       concat("Give ", prefix, "rows or ", prefix, "file, not both."));
    if (file.empty() && table.empty() && section.has(prefix + "file"))
        section.refuse(prefix + "file", "The file name is empty.");
    try {
        return file.empty() || isFileForEachDimension(file, folder)
                   ? table
                   : parseTable(readTextFile(folder / pathFromUtf8(file)), file, part);
    } catch (const InputError& error) {
        section.refuse(prefix + "file", error.what());
    }
}

/// A table of only 0 and 1, or 1 and 2, may stand for signs, so `binary` must say whether it does.
/// The exception is for release 1.0, which saved rows of 1 and 2 with a `format` and no `binary`.
void refuseAmbiguousLevels(TomlTable& section, const std::string& prefix, const Table& table,
                           bool hasFormat)
{
    const std::optional<int> lower = lowerLevel(table);
    const bool isInline = !section.has(prefix + "file");
    if (!lower || section.has("binary") || (*lower == 1 && isInline && hasFormat))
        return;
    section.refuse(prefix + (isInline ? "rows" : "file"),
                   concat("This table has only ", *lower, " and ", *lower + 1,
                          ". Add binary = true if they stand for -1 and +1, as in an orthogonal "
                          "array, or binary = false if they are to be used as they are."));
}

bool hasOnlySigns(const Table& table)
{
    return !table.empty() && std::ranges::all_of(table, [](const Vector& row) {
        return std::ranges::all_of(row, [](double value) { return std::abs(value) == 1; });
    });
}

void readTables(TomlTable& section, Method& method, const std::filesystem::path& folder,
                bool hasFormat)
{
    method.rows = readRows(section, "", TablePart::Probes, folder);
    method.moveRows = readRows(section, "move_", TablePart::Moves, folder);
    method.rowsByDimension = readRowsByDimension(section, "", TablePart::Probes, folder);
    method.moveRowsByDimension = readRowsByDimension(section, "move_", TablePart::Moves, folder);
    std::vector<std::pair<const char*, Table*>> tables{{"", &method.rows},
                                                       {"move_", &method.moveRows}};
    for (auto& [p, table] : method.rowsByDimension)
        tables.emplace_back("", &table);
    for (auto& [p, table] : method.moveRowsByDimension)
        tables.emplace_back("move_", &table);
    for (const auto& [prefix, table] : tables)
        refuseAmbiguousLevels(section, prefix, *table, hasFormat);
    bool binary = false;
    section.read("binary", binary);
    if (!binary)
        return;
    bool anySigns = false;
    for (const auto& [prefix, table] : tables) {
        *table = levelsAsSigns(std::move(*table));
        anySigns = anySigns || hasOnlySigns(*table);
    }
    // Validation has a better message for a custom sequence that lacks its table.
    const bool awaitsTable =
        method.rows.empty() && method.rowsByDimension.empty() && takesTable(method);
    if (!anySigns && !awaitsTable)
        section.refuse("binary", "binary has no meaning here: there is no table of only 0 and 1, "
                                 "or of only 1 and 2.");
}

template <typename Keys, typename Owner>
void readKeys(TomlTable& section, const Keys& keys, Owner& owner)
{
    for (const auto& key : keys) {
        if (const auto* name = std::get_if<std::string Owner::*>(&key.member);
            name && !key.choices.empty())
            readChoice(section, key.about.key, owner.**name, key.choices);
        else
            std::visit([&](auto member) { section.read(key.about.key, owner.*member); },
                       key.member);
    }
}

void refuseCommandAsOneString(TomlTable& section)
{
    std::vector<std::string> words;
    section.read("command", words);
    if (section.has("command") && (!section.holdsList("command") || words.empty()))
        section.refuse("command", "A command is a list of words, such as [\"python3\", "
                                  "\"script.py\"]. No shell splits it.");
}

Method readMethod(TomlTable& section, const std::filesystem::path& folder, bool hasFormat)
{
    Method method;
    section.read("name", method.name);
    readKeys(section, methodKeys(), method);
    refuseCommandAsOneString(section);
    readTables(section, method, folder, hasFormat);
    method.parameters = readParameters(section, ownParameters(method), {});
    readGains(section, method.gains);
    section.read("hidden", method.hidden);
    section.read("style", method.style);
    section.readName("colour", method.colour);
    section.refuseUnknownKeys();
    return method;
}

/// Unless the file gives the dimension, it follows from the start, the names or the loss. `isNew`
/// is false where the keys are laid over an earlier problem, as in a lesson's step.
void inferDimension(TomlTable& section, Problem& problem, bool isNew)
{
    std::int64_t dimension = problem.dimension;
    const LossKind* kind = findIn(lossCatalogue(), problem.loss);
    try {
        if (kind != nullptr && (isNew || kind->memberStart != nullptr || kind->isSimulation))
            dimension = kind->dimensionsFor(problem.parameters).nearest(dimension);
    } catch (const InputError& error) {
        section.refuse(replaced(error.key(), "problem.", ""), error.what());
    }
    if (isNew && !problem.names.empty())
        dimension = std::ssize(problem.names);
    if (isNew && section.holdsList("start") && !problem.start.empty())
        dimension = std::ssize(problem.start);
    if (!section.has("dimension"))
        problem.dimension = dimension;
}

void applyProblemDefaults(TomlTable& section, Experiment& experiment)
{
    if (std::optional<TomlTable> problem = section.section("problem");
        problem && problem->has("command") && !section.has("replications"))
        experiment.replications = 1;
    std::vector<TomlTable> methods = section.sections("method");
    for (std::size_t i = 0; i < methods.size(); ++i)
        if (!methods[i].has("probe_inside") &&
            probesInsideByDefault(experiment.methods[i], experiment.problem))
            experiment.methods[i].probeInside = true;
}

/// Reports a validation error under the key that the file really has: `file` in place of `rows`, or
/// `start` where its length gave the dimension.
[[noreturn]] void refuseWithFileKey(TomlTable& section, const InputError& error)
{
    std::vector<TomlTable> methods = section.sections("method");
    for (std::size_t i = 0; i < methods.size(); ++i)
        for (const char* table : {"", "move_"})
            if (const std::string path = methodPrefix(i) + table;
                error.key() == path + "rows" && methods[i].has(concat(table, "file")))
                section.refuse(path + "file", replaced(error.what(), concat(" of ", table, "rows "),
                                                       " of the table "));
    std::optional<TomlTable> problem = section.section("problem");
    if (error.key() == "problem.dimension" && problem && !problem->has("dimension") &&
        problem->holdsList("start") && (problem->has("loss") || problem->has("formula")))
        section.refuse("problem.start",
                       concat("The length of start gives the dimension. ", error.what()));
    section.refuse(error.key(), error.what());
}

} // namespace

void readChoice(TomlTable& section, const std::string& key, std::string& value,
                const std::vector<Entry>& choices)
{
    section.readName(key, value);
    try {
        if (section.has(key))
            lookUp(choices, value, key);
    } catch (const InputError& error) {
        section.refuse(key, error.what());
    }
}

void readNoise(TomlTable& section, Problem& problem)
{
    readChoice(section, "noise", problem.noise, entriesOf(noiseCatalogue()));
    section.read("sigma", problem.sigma);
    problem.parameters = readParameters(section, ownParameters(problem), problem.parameters);
}

void readProblem(TomlTable& section, Problem& problem)
{
    const bool isNew = problem.loss.empty() && problem.formula.empty() && problem.command.empty();
    if (section.has("loss") || section.has("formula") || section.has("command")) {
        problem.command.clear();
        problem.loss.clear();
        problem.formula.clear();
    }
    readKeys(section, problemKeys(), problem);
    for (std::string& kind : problem.kinds)
        kind = normalisedName(kind);
    refuseCommandAsOneString(section);
    problem.parameters = readParameters(section, ownParameters(problem), problem.parameters);
    inferDimension(section, problem, isNew);
    section.refuseUnknownKeys();
}

void readGains(TomlTable& parent, Gains& gains)
{
    std::optional<TomlTable> section = parent.section("gains");
    if (!section)
        return;
    // The papers' A is the offset, and folding its case would silently make it the step.
    const std::vector<std::string> keys = section->keys();
    const bool mayMeanOffset = std::ranges::count(keys, "a") > 0 || !section->has("offset");
    if (std::ranges::count(keys, "A") > 0 && mayMeanOffset)
        section->refuse("A", "Keys ignore letter case, so A would be the step a. Write a for the "
                             "step, and offset for the papers' A.");
    for (const GainKey& key : gainKeys())
        section->read(key.parameter.key, gains.*key.given);
    readChoice(*section, "from", gains.from, entriesOf(gainSourceCatalogue()));
    section->refuseUnknownKeys();
}

void readSweep(TomlTable& parent, std::vector<Variation>& vary, std::vector<std::string>& tune)
{
    parent.read("tune", tune);
    std::ranges::transform(tune, tune.begin(), keyAsTyped);
    std::optional<TomlTable> section = parent.section("vary");
    if (!section)
        return;
    vary.clear();
    for (const std::string& key : section->keys()) {
        if (normalisedKey(key) == "tune")
            section->refuse(key, "Write tune at the top of the file, above every [table].");
        vary.push_back({keyAsTyped(key), section->readAsTexts(key)});
    }
}

std::vector<Method> readMethods(TomlTable& parent, const std::filesystem::path& folder,
                                bool hasFormat)
{
    std::vector<Method> methods;
    for (TomlTable& method : parent.sections("method")) {
        if (methods.size() == mostMethods)
            parent.refuse("method", concat("The limit is ", mostMethods, " methods."));
        methods.push_back(readMethod(method, folder, hasFormat));
    }
    return methods;
}

Experiment readExperiment(TomlTable section, Experiment base, const std::filesystem::path& folder)
{
    section.checkFormat(newestFormat);
    section.read("title", base.title);
    section.read("seed", base.seed);
    section.read("replications", base.replications);
    section.read("budget", base.budget);
    if (std::optional<TomlTable> problem = section.section("problem"))
        readProblem(*problem, base.problem);
    readGains(section, base.gains);
    readSweep(section, base.vary, base.tune);
    if (section.has("method"))
        base.methods = readMethods(section, folder, section.has("format"));
    applyProblemDefaults(section, base);
    readViewTables(section, base.views);
    section.refuseUnknownKeys();
    try {
        validate(base);
    } catch (const InputError& error) {
        refuseWithFileKey(section, error);
    }
    return base;
}

Experiment parseExperiment(std::string_view text, const std::string& name,
                           const std::filesystem::path& folder)
{
    TomlTable root = TomlTable::parse(text, name);
    if (root.holdsSections("step"))
        root.refuse(
            "step",
            "This file is a lesson. Open it in the window, or export it with perturblab handout.");
    if (root.has("suite") || root.has("budget_factor"))
        root.refuse(root.has("suite") ? "suite" : "budget_factor",
                    "This file is a study. Run it with perturblab study.");
    return readExperiment(root, {}, folder);
}

Experiment loadExperiment(const std::filesystem::path& file)
{
    return parseExperiment(readTextFile(file), utf8Of(file), file.parent_path());
}

} // namespace perturblab
