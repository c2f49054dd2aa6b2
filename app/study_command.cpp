#include "app/arguments.h"
#include "app/output_folder.h"
#include "app/terminal.h"
#include "core/engine/validation.h"
#include "core/experiment/number_input.h"
#include "core/method/options.h"
#include "core/problem/noise.h"
#include "core/report/study_results.h"
#include "core/study/differences.h"
#include "core/study/study_file.h"
#include "ui/study/study_figures.h"

#include <iostream>

namespace perturblab::app {

namespace {

void applyChanges(const StudyChanges& changes, Study& study)
{
    if (changes.replications)
        study.replications =
            countFrom(*changes.replications, "--replications", runKeys().replications.accepted);
    if (changes.budgetFactor) {
        study.budgetFactor =
            countFrom(*changes.budgetFactor, "--budget-factor", budgetFactorKey().accepted);
        study.budget.reset();
    }
    if ((changes.noise || changes.sigma) && !study.problems.empty())
        throw InputError("", "--noise and --sigma are for a suite. This study has problems of its "
                             "own, so change their noise in its file.");
    if (changes.noise) {
        study.conditions.noise =
            lookUp(noiseCatalogue(), lowerCase(*changes.noise), "noise").entry.name;
        study.conditions.parameters.clear();
    }
    if (changes.sigma)
        study.conditions.sigma =
            readNumber(*changes.sigma, {.key = "--sigma", .accepted = runKeys().sigma.accepted});
    if (changes.addedAlgorithm)
        study.methods.push_back(
            {.algorithm =
                 algorithmOf({.algorithm = lowerCase(*changes.addedAlgorithm)}).entry.name});
    const MethodKey& shared = *std::ranges::find_if(
        methodKeys(), [](const MethodKey& key) { return key.about.key == "shared_noise"; });
    for (Method& method : study.methods)
        if (changes.sharedNoise && whyInapplicable(shared, method, {}).empty())
            method.sharedNoise = true;
}

} // namespace

void studyCommand(Terminal& terminal, const InputArguments& input, const StudyChanges& changes,
                  const OutputArguments& output)
{
    OutputFolder folder(output);
    const int threads = threadsOf(input);
    Study study = loadStudy(input.name);
    if (input.seed)
        study.seed = readSeed(*input.seed);
    applyChanges(changes, study);
    const LauncherPointer launcher = launcherFor(input, study.methods);
    folder.prepare();
    StudyPointer finished;
    try {
        finished = runStudy(
            study,
            {.threads = threads,
             .observer =
                 [&](const StudyPointer& now) { terminal.showProgress(now->results.fraction); }},
            {launcher, folder.storeFor(input), output.runCurves});
    } catch (const InputError& error) {
        rethrowWithFileAndLine(input.name, error);
    }
    terminal.print([&](std::ostream& out) {
        out << studyHeadline(*finished) << "\n\n" << alignedText(rankingTable(*finished));
        if (study.methods.size() > 1)
            out << '\n'
                << alignedText(differencesTable(*finished)) << '\n'
                << verdictOn(*finished) << '\n';
    });
    for (const std::string& note : notesOn(*finished))
        std::cerr << "Note: " << note << '\n';
    if (folder.isWanted()) {
        folder.addTables("scores", [&] { return rankingTable(*finished); });
        addStudyFiles(folder.files(), folder.path(), *finished);
        if (study.methods.size() > 1)
            folder.addTables(
                "differences", [&] { return differencesTable(*finished); }, false);
        folder.commit([&] { return ui::studyFigures(finished); }, {"run_curves.csv"});
    }
    std::vector<bool> anyEndedWell(study.methods.size());
    for (std::size_t k = 0; k < finished->results.cells.size(); ++k)
        if (std::ranges::count(finished->results.cells[k]->runs, Ending::Failed,
                               &FinishedRun::ending) < study.replications)
            anyEndedWell[k % study.methods.size()] = true;
    for (std::size_t i = 0; i < study.methods.size(); ++i)
        if (!anyEndedWell[i])
            throw std::runtime_error(everyRunFailedText(finished->study.methods[i]));
}

} // namespace perturblab::app
