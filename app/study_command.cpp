#include "app/arguments.h"
#include "app/output_folder.h"
#include "app/terminal.h"
#include "core/experiment/number_input.h"
#include "core/report/study_results.h"
#include "core/study/study_file.h"
#include "ui/study/study_figures.h"

#include <iostream>

namespace perturblab::app {

void studyCommand(Terminal& terminal, const InputArguments& input, const OutputArguments& output)
{
    OutputFolder folder(output);
    const int threads = threadsOf(input);
    Study study = loadStudy(input.name);
    if (input.seed)
        study.seed = readSeed(*input.seed);
    folder.prepare();
    StudyPointer finished;
    try {
        finished = runStudy(study, {.threads = threads, .observer = [&](const StudyPointer& now) {
                                        terminal.showProgress(now->fraction);
                                    }});
    } catch (const InputError& error) {
        rethrowWithFileAndLine(input.name, error);
    }
    terminal.print([&](std::ostream& out) {
        out << studyHeadline(*finished) << "\n\n" << alignedText(rankingTable(*finished));
    });
    for (const std::string& note : notesOn(*finished))
        std::cerr << "Note: " << note << '\n';
    if (!folder.isWanted())
        return;
    addStudyFiles(folder.files(), folder.path(), *finished);
    folder.commit([&] { return ui::studyFigures(finished); });
}

} // namespace perturblab::app
