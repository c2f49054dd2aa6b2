#include "core/study/study_file.h"

#include "core/experiment/experiment_file.h"
#include "core/experiment/experiment_parts.h"
#include "core/experiment/presets.h"
#include "core/experiment/view_tables.h"
#include "core/io/text_file.h"

namespace perturblab {
namespace {

StudyProblem readStudyProblem(TomlTable& section, const Problem& conditions)
{
    StudyProblem own{.problem = conditions};
    section.read("name", own.name);
    section.read("least", own.least);
    readProblem(section, own.problem);
    return own;
}

} // namespace

bool isStudy(std::string_view text, const std::string& name)
{
    TomlTable root = TomlTable::parse(text, name);
    return root.has("suite") || root.has("budget_factor") || root.holdsList("problem");
}

Study parseStudy(std::string_view text, const std::string& name,
                 const std::filesystem::path& folder)
{
    TomlTable root = TomlTable::parse(text, name);
    root.checkFormat(newestFormat);
    Study study;
    root.read("title", study.title);
    root.read("seed", study.seed);
    root.read("replications", study.replications);
    root.read("budget_factor", study.budgetFactor);
    if (root.has("budget"))
        root.read("budget", study.budget.emplace());
    if (study.budget && root.has("budget_factor"))
        root.refuse("budget", "Give budget or budget_factor, not both.");
    root.read("tolerances", study.tolerances);
    readChoice(root, "suite", study.suite, entriesOf(suiteCatalogue()));
    readNoise(root, study.conditions);
    root.read("scatter", study.conditions.scatter);
    for (TomlTable& problem : root.sections("problem"))
        study.problems.push_back(readStudyProblem(problem, study.conditions));
    readGains(root, study.gains);
    readSweep(root, study.vary, study.tune);
    study.methods = readMethods(root, folder, root.has("format"));
    readViewTables(root, study.views);
    root.refuseUnknownKeys();
    try {
        validate(study);
    } catch (const InputError& error) {
        root.refuse(error.key(), error.what());
    }
    return study;
}

std::string studyText(const Study& study)
{
    const Problem& conditions = study.conditions;
    std::string text = concat(
        tomlLine("format", newestFormat), lineUnlessEmpty("title", study.title),
        tomlLine("seed", study.seed), tomlLine("replications", study.replications),
        study.budget ? tomlLine("budget", *study.budget)
                     : tomlLine("budget_factor", study.budgetFactor),
        lineUnlessEmpty("tolerances", study.tolerances), lineUnlessEmpty("suite", study.suite),
        tomlLine("noise", conditions.noise), tomlLine("sigma", conditions.sigma),
        parameterLines(conditions.parameters), lineUnlessEmpty("scatter", conditions.scatter),
        lineUnlessEmpty("tune", study.tune), gainsText(study.gains), varyText(study.vary));
    for (const StudyProblem& own : study.problems) {
        Problem problem = own.problem;
        if (problem.scatter.empty() && !conditions.scatter.empty())
            problem.scatter = {0}; // An empty one would be read back as the study's.
        text += concat("\n[[problem]]\n", lineUnlessEmpty("name", own.name), problemLines(problem),
                       own.least ? tomlLine("least", *own.least) : "");
    }
    for (const Method& method : study.methods)
        text += methodText(method, {});
    return text + viewTablesText(study.views);
}

const std::vector<Entry>& studyPresetCatalogue()
{
    static const std::vector<Entry> catalogue = builtInCatalogue("studies");
    return catalogue;
}

Study studyPresetNamed(std::string_view name)
{
    const Entry& entry = lookUp(studyPresetCatalogue(), lowerCase(name), "file or preset");
    return parseStudy(builtInText("studies", entry), std::string(name));
}

Study loadStudy(const std::string& argument)
{
    if (!namesFile(argument)) {
        const bool isExperiment = findIn(studyPresetCatalogue(), lowerCase(argument)) == nullptr &&
                                  findIn(presetCatalogue(), lowerCase(argument)) != nullptr;
        return isExperiment ? studyOf(presetNamed(argument)) : studyPresetNamed(argument);
    }
    const std::filesystem::path file = pathFromUtf8(argument);
    const std::string text = readTextFile(file);
    const bool isExperiment =
        !isStudy(text, argument) && TomlTable::parse(text, argument).holdsSections("problem");
    return isExperiment ? studyOf(parseExperiment(text, argument, file.parent_path()))
                        : parseStudy(text, argument, file.parent_path());
}

void rethrowWithFileAndLine(const std::string& argument, const InputError& error)
{
    if (namesFile(argument))
        TomlTable::parse(readTextFile(pathFromUtf8(argument)), argument)
            .refuse(error.key(), error.what());
    throw error;
}

} // namespace perturblab
