#include "core/experiment/experiment_file.h"

#include "core/experiment/experiment_parts.h"
#include "core/experiment/view_tables.h"
#include "core/formula/formula.h"
#include "core/io/file_set.h"
#include "core/io/text_file.h"
#include "core/method/options.h"
#include "core/problem/keys.h"
#include "core/table/table_text.h"

#include <algorithm>

namespace perturblab {
namespace {

template <typename Value>
std::string listText(const std::vector<Value>& values)
{
    std::vector<std::string> parts;
    parts.reserve(values.size());
    for (const Value& value : values)
        parts.push_back(tomlValue(value));
    return concat("[", joined(parts, ", "), "]");
}

/// A text such as "a = 0.1" for each gain that is set in `gains` and not in `alreadyGiven`.
std::vector<std::string> gainAssignments(const Gains& gains, const Gains& alreadyGiven = {})
{
    std::vector<std::string> parts;
    for (const GainKey& key : gainKeys())
        if (gains.*key.given && !(alreadyGiven.*key.given))
            parts.push_back(concat(key.parameter.key, " = ", tomlValue(gains.*key.given)));
    if (!gains.from.empty() && alreadyGiven.from.empty())
        parts.push_back("from = " + tomlValue(gains.from));
    return parts;
}

template <typename Key, typename Owner>
std::string keyLine(const Key& key, const Owner& owner)
{
    return std::visit([&](auto member) { return tomlLine(key.about.key, owner.*member); },
                      key.member);
}

} // namespace

std::string programAndVersion()
{
    return "Perturblab " PERTURBLAB_VERSION;
}

std::string tomlValue(double value)
{
    // TOML reads bare digits as an integer, which has no −0 and may overflow.
    const std::string text = exactText(value);
    const bool isLong = std::abs(value) >= 1e15 && text.find_first_of(".en") == std::string::npos;
    return isLong || text == "-0" ? text + ".0" : text;
}

std::string tomlValue(std::int64_t value)
{
    return std::to_string(value);
}

std::string tomlValue(bool value)
{
    return value ? "true" : "false";
}

std::string tomlValue(const std::string& value)
{
    return tomlString(value);
}

std::string tomlValue(const std::optional<double>& value)
{
    return tomlValue(*value);
}

std::string tomlValue(const Vector& values)
{
    return values.size() == 1 ? tomlValue(values[0]) : listText(values);
}

std::string tomlValue(const std::vector<std::string>& words)
{
    return listText(words);
}

std::string tomlValue(const Table& table)
{
    std::string text = "[\n";
    for (const Vector& row : table)
        text += concat("    ", listText(row), ",\n");
    return text + "]";
}

std::string parameterLines(const Parameters& parameters)
{
    std::string text;
    for (const auto& [key, value] : parameters)
        text += tomlLine(key, value);
    return text;
}

std::string problemLines(const Problem& problem)
{
    if (problem.function)
        throw InputError("problem.function", "A loss written in C++ cannot be saved in a file.");
    std::string text;
    for (const ProblemKey& key : problemKeys()) {
        if (key.isSet(problem) || (key.alwaysWritten && whyInapplicable(key, problem).empty()))
            text += keyLine(key, problem);
        if (const std::string asRead = key.about.key == "formula" ? formulaAsRead(problem) : "";
            !asRead.empty())
            text += concat("# read as: ", asRead, "\n");
    }
    return text + parameterLines(problem.parameters);
}

std::string methodText(const Method& method, const Problem& problem)
{
    std::string text = "\n[[method]]\n" + lineUnlessEmpty("name", method.name);
    for (const MethodKey& key : methodKeys()) {
        // The default of probe_inside depends on the problem.
        const bool mustBeStated =
            key.about.key == "probe_inside" && probesInsideByDefault(method, problem);
        if (key.isSet(method) || mustBeStated ||
            (key.alwaysWritten && whyInapplicable(key, method, problem).empty()))
            text += keyLine(key, method);
    }
    text += parameterLines(method.parameters);
    if (const std::vector<std::string> gains = gainAssignments(method.gains); !gains.empty())
        text += concat("gains = { ", joined(gains, ", "), " }\n");
    text += method.hidden ? tomlLine("hidden", true) : "";
    text += method.style != 0 ? tomlLine("style", method.style) : "";
    text += lineUnlessEmpty("colour", method.colour);
    bool hasLevels = mayBeLevelCodes(method.rows) || mayBeLevelCodes(method.moveRows);
    std::string tables =
        lineUnlessEmpty("rows", method.rows) + lineUnlessEmpty("move_rows", method.moveRows);
    for (const auto& [key, byDimension] :
         {std::pair("rows_by_dimension.", &method.rowsByDimension),
          {"move_rows_by_dimension.", &method.moveRowsByDimension}}) {
        for (const auto& [p, table] : *byDimension) {
            hasLevels = hasLevels || mayBeLevelCodes(table);
            tables += tomlLine(concat(key, p), table);
        }
    }
    return text + (hasLevels ? tomlLine("binary", false) : "") + tables;
}

std::string gainsText(const Gains& gains)
{
    const std::vector<std::string> assignments = gainAssignments(gains);
    return assignments.empty() ? "" : concat("\n[gains]\n", joined(assignments, "\n"), "\n");
}

std::string varyText(const std::vector<Variation>& vary)
{
    std::string text = vary.empty() ? "" : "\n[vary]\n";
    for (auto [key, values] : vary) {
        for (std::string& value : values) {
            if (const std::optional<double> number = parseNumber(value))
                value = tomlValue(*number);
            else if (value != "true" && value != "false")
                value = tomlValue(value);
        }
        text += concat(key, " = [", joined(values, ", "), "]\n");
    }
    return text;
}

std::string experimentText(const Experiment& experiment, const Experiment* resolved)
{
    std::string text =
        concat(tomlLine("format", newestFormat), lineUnlessEmpty("title", experiment.title),
               tomlLine("seed", experiment.seed), tomlLine("replications", experiment.replications),
               tomlLine("budget", experiment.budget), lineUnlessEmpty("tune", experiment.tune),
               "\n[problem]\n", problemLines(experiment.problem), gainsText(experiment.gains),
               varyText(experiment.vary));
    for (std::size_t i = 0; i < experiment.methods.size(); ++i) {
        const Method& method = experiment.methods[i];
        text += methodText(method, experiment.problem);
        if (resolved == nullptr)
            continue;
        const std::vector<std::string> chosen =
            gainAssignments(resolved->methods[i].gains, combine(method.gains, experiment.gains));
        if (!chosen.empty())
            text += concat("# chosen automatically: ", joined(chosen, ", "), "\n");
    }
    text += viewTablesText(experiment.views);
    if (text.size() > largestInputFile)
        throw InputError("method", "With its tables this experiment is over 16 MB, the limit for a "
                                   "file that can be opened.");
    return text;
}

std::string saveExperiment(const Experiment& experiment, const std::filesystem::path& file)
{
    validate(experiment);
    return writeFile(file, experimentText(experiment), FileRole::Document);
}

} // namespace perturblab
