#include "app/commands.h"

#include "app/launch.h"
#include "app/measuring.h"
#include "app/terminal.h"
#include "core/base/text.h"
#include "core/engine/summary.h"
#include "core/engine/validation.h"
#include "core/experiment/experiment_file.h"
#include "core/experiment/number_input.h"
#include "core/experiment/presets.h"
#include "core/io/text_file.h"
#include "core/method/options.h"
#include "core/problem/command.h"
#include "core/report/program_files.h"
#include "core/report/result_files.h"
#include "core/report/result_table.h"
#include "core/report/study_results.h"
#include "core/report/tuning_report.h"
#include "core/study/study_file.h"
#include "ui/export/handout.h"
#include "ui/export/standard_figures.h"
#include "ui/study/study_figures.h"
#include "ui/views/sweep/sweep_figure.h"

#include <fmt/format.h>

#include <iostream>

namespace perturblab::app {
namespace {

std::int64_t countFrom(const std::string& text, const std::string& flag, Range accepted)
{
    return std::llround(readNumber(text, {.key = flag, .accepted = accepted, .whole = true}));
}

int threadsOf(const Source& source)
{
    return source.threads ? static_cast<int>(countFrom(*source.threads, "--threads", {1, 1024}))
                          : 0;
}

Experiment experimentOf(const Source& source)
{
    Experiment experiment = loadFileOrPreset(source.name);
    if (source.seed)
        experiment.seed = readSeed(*source.seed);
    if (experiment.methods.empty())
        throw InputError("method", source.name + ": There is no [[method]] to run.");
    return experiment;
}

/// Those of figures, by name.
using Formats = std::vector<std::string>;

bool isAmong(const Formats& formats, const std::string& format)
{
    return std::ranges::find(formats, format) != formats.end();
}

Formats formatsOf(const Output& output)
{
    Formats formats;
    for (const std::string& part : output.plots ? split(*output.plots, ',') : Formats()) {
        const std::string format = lowerCase(trimmed(part));
        if (!isAmong(ui::figureFormats(), format))
            throw InputError("--plots",
                             concat("--plots has no format ", inQuotes(part),
                                    ". Accepted: ", joined(ui::figureFormats(), ", "), "."));
        if (!isAmong(formats, format))
            formats.push_back(format);
    }
    return formats;
}

/// Made and tried before the work, so that a long run does not end in a folder that takes no files.
std::filesystem::path folderOf(const Output& output)
{
    if (!output.folder)
        return {};
    if (output.folder->empty())
        throw InputError("--out", "--out needs the name of a folder.");
    std::filesystem::path folder = pathFromUtf8(*output.folder);
    createFolder(folder);
    FileSet().add(folder / "summary.csv", "");
    return folder;
}

/// `commit` is told which formats were drawn: none, if Qt could not start.
void drawAndCommit(FileSet& files, const std::filesystem::path& folder, const Formats& formats,
                   const std::function<std::vector<ui::NamedFigure>()>& figures,
                   const std::function<void(const Formats&)>& commit)
{
    if (!formats.empty())
        withoutDisplay(
            [&] {
                const std::vector<ui::NamedFigure> made = figures();
                ui::addFigures(files, folder, ui::drawFigures(made, formats));
                for (const ui::NamedFigure& named : made)
                    for (const QString& fault : ui::faultsOf(named.figure, named.page))
                        std::cerr << "Note: " << named.name << ": " << fault.toStdString() << '\n';
            },
            [&] { commit({}); });
    commit(formats);
}

void noteLeftovers(const std::filesystem::path& folder, bool terms, const Formats& formats,
                   const std::vector<std::string>& drawn)
{
    std::vector<std::string> unwritten(terms ? 0 : 1, "terms.csv");
    for (const std::string& format : ui::figureFormats())
        for (const std::string& figure : ui::possibleFigureNames())
            if (!isAmong(formats, format) || !isAmong(drawn, figure))
                unwritten.push_back(concat(figure, ".", format));
    std::erase_if(unwritten,
                  [&](const std::string& name) { return !std::filesystem::exists(folder / name); });
    if (!unwritten.empty())
        std::cerr << "Note: These are left from an earlier run: " << joined(unwritten, ", ")
                  << ".\n";
}

/// Before the run, so that a long one does not end on a typing error.
void checkViews(const Source& source, const Experiment& experiment, bool draws)
{
    try {
        ui::checkViewTables(experiment, false);
        if (draws && !experiment.views.empty())
            withoutDisplay([&] { ui::checkViewTables(experiment, true); }, nullptr);
    } catch (const InputError& error) {
        refuseInFile(source.name, error);
    }
}

std::vector<ui::NamedFigure> figuresOfRun(const Source& source, const Experiment& experiment,
                                          const SnapshotPointer& finished)
{
    try {
        std::vector<ui::NamedFigure> figures =
            ui::figuresOfViews({experiment, ui::viewsWithSettings(experiment), finished});
        std::ranges::move(ui::standardFigures(finished, experiment, {}),
                          std::back_inserter(figures));
        return figures;
    } catch (const InputError& error) {
        refuseInFile(source.name, error);
    }
}

void measureCommand(Terminal& terminal, const Source& source, const Output& output,
                    const Experiment& experiment)
{
    if (!source.allowCommand)
        throw InputError("--allow-command", concat(source.name, " runs the command ",
                                                   commandText(experiment.problem.command),
                                                   ". If you trust it, add --allow-command."));
    if (output.terms)
        throw InputError("--terms",
                         "--terms needs the true loss, and a command can only be measured.");
    const PlanPointer plan = makePlan(experiment);
    const std::filesystem::path folder = folderOf(output);
    const SnapshotPointer finished = measureInTerminal(
        terminal, plan, pathFromUtf8(source.name).parent_path(),
        output.folder ? std::optional(folder) : std::nullopt, threadsOf(source),
        [&](const SnapshotPointer& ended) {
            FileSet files(output.bom ? CsvFor::Spreadsheets : CsvFor::Scripts);
            addProgramFiles(files, folder, *ended, {.views = experiment.views});
            drawAndCommit(
                files, folder, formatsOf(output),
                [&] { return figuresOfRun(source, experiment, ended); },
                [&](const Formats& drawn) {
                    files.commit();
                    noteLeftovers(folder, false, drawn, ui::standardFigureNames(experiment));
                });
        });
    if (finished->measured->failed == finished->measured->taken)
        throw std::runtime_error("The program gave no value at all.");
}

/// One whose moves d follow from any sequence's probes r.
const AlgorithmKind& algorithmToPrint(const std::string& name)
{
    std::vector<std::string> accepted;
    for (const AlgorithmKind& algorithm : algorithmCatalogue()) {
        if (!algorithm.takesSequence() || algorithm.rule == MoveRule::OwnTable)
            continue;
        if (algorithm.entry.name == lowerCase(name))
            return algorithm;
        accepted.push_back(algorithm.entry.name);
    }
    std::ranges::sort(accepted);
    throw InputError("--algorithm", concat("--algorithm must be ", joined(accepted, " or "),
                                           ", not ", inQuotes(name), "."));
}

TuneRequest requestOf(const Tuning& tuning, const Experiment& experiment)
{
    TuneRequest request;
    const std::vector<std::string> names = methodNames(experiment);
    for (const std::string& given : tuning.methods) {
        // A name may hold a comma itself.
        for (const std::string& name :
             std::ranges::count(names, given) > 0 ? std::vector{given} : split(given, ','))
            request.methods.emplace_back(trimmed(name));
    }
    for (const std::string& key :
         tuning.gains ? split(*tuning.gains, ',') : std::vector<std::string>()) {
        if (trimmed(key) == "A")
            throw InputError("--gains", "Write a for the step, and offset for the papers' A.");
        request.gains.push_back(lowerCase(trimmed(key)));
    }
    if (tuning.scatter)
        request.scatter = readNumber(*tuning.scatter,
                                     {.key = "--scatter", .accepted = runKeys().scatter.accepted});
    if (tuning.mostC)
        request.mostC =
            readNumber(*tuning.mostC, {.key = "--max-c", .accepted = {0, 1e100}, .aboveLow = true});
    return request;
}

void printEntries(std::ostream& out, const std::string& title, const std::vector<Entry>& entries)
{
    out << title << '\n';
    for (const Entry& entry : entries) {
        std::vector<std::string> keys;
        for (const Parameter& parameter : entry.parameters)
            keys.push_back(concat(parameter.key, " = ", parameter.byDefault));
        out << fmt::format("  {:22} {}{}\n", entry.name, entry.summary,
                           keys.empty() ? "" : "  [" + joined(keys, ", ") + "]");
    }
    out << '\n';
}

void writeCatalogues(std::ostream& out)
{
    printEntries(out, "Losses", entriesOf(lossCatalogue()));
    printEntries(out, "Noises", entriesOf(noiseCatalogue()));
    printEntries(out, "Algorithms", entriesOf(algorithmCatalogue()));
    printEntries(out, "Sequences", entriesOf(sequenceCatalogue()));
    std::vector<Entry> options;
    for (const MethodKey& key : std::span(methodKeys()).subspan(2)) { // The first two are above.
        options.push_back({key.about.key, {}, key.about.summary});
        for (const Entry& choice : key.choices)
            options.push_back({"  " + choice.name, {}, choice.summary, choice.parameters});
    }
    printEntries(out, "Options of a method", options);
    printEntries(out, "Where gains come from", entriesOf(gainSourceCatalogue()));
    printEntries(out, "Presets", presetCatalogue());
    printEntries(out, "Suites of a study", entriesOf(suiteCatalogue()));
    printEntries(out, "Presets of studies", studyPresetCatalogue());
}

} // namespace

void runCommand(Terminal& terminal, const Source& source, const Output& output)
{
    const Formats formats = formatsOf(output);
    const int threads = threadsOf(source);
    const Experiment experiment = experimentOf(source);
    checkViews(source, experiment, !formats.empty());
    if (!experiment.problem.command.empty()) {
        measureCommand(terminal, source, output, experiment);
        return;
    }
    const PlanPointer plan = makePlan(experiment);
    if (output.folder)
        experimentText(
            plan->experiment); // One too large to write is refused now, not after the run.
    const std::filesystem::path folder = folderOf(output);
    const SnapshotPointer finished = simulate(
        plan,
        formats.empty() ? Recording{.gaps = output.folder.has_value()} : recordingForViews(*plan),
        {.threads = threads, .observer = [&](const SnapshotPointer& snapshot) {
             terminal.showProgress(snapshot->fraction);
         }});
    terminal.print([&](std::ostream& out) { out << alignedText(resultTable(*finished)); });
    if (plan->hasOptimum())
        std::cerr << optimumText(*plan->truth) << '\n';
    for (const std::string& warning : allWarnings(*finished))
        std::cerr << "Note: " << warning << '\n';
    if (!output.folder)
        return;
    FileSet files(output.bom ? CsvFor::Spreadsheets : CsvFor::Scripts);
    terminal.beginPhase("exact curve (see --no-theory)");
    addResultFiles(files, folder, *finished,
                   {.terms = output.terms,
                    .allCoordinates = output.allCoordinates,
                    .theory = !output.noTheory,
                    .theoryProgress = [&](double fraction) { terminal.showProgress(fraction); },
                    .views = experiment.views});
    terminal.clearProgress();
    drawAndCommit(
        files, folder, formats, [&] { return figuresOfRun(source, experiment, finished); },
        [&](const Formats& drawn) {
            files.commit();
            noteLeftovers(folder, output.terms, drawn, ui::standardFigureNames(experiment));
        });
}

void sequenceCommand(Terminal& terminal, const SequenceRequest& request)
{
    const SequenceKind& sequence =
        lookUp(sequenceCatalogue(), replaced(lowerCase(request.name), "_", "-"), "sequence");
    const AlgorithmKind& algorithm = algorithmToPrint(request.algorithm);
    const Method method{.algorithm = algorithm.entry.name, .sequence = sequence.entry.name};
    if (sequence.takesTable)
        throw InputError("sequence",
                         "A custom sequence is your own table, so there is none to print.");
    const std::int64_t dimension =
        countFrom(request.dimension, "--dimension", runKeys().dimension.accepted);
    validateDirections(method, dimension, "");
    const DirectionScheme scheme = makeDirectionScheme(method, *algorithm.rule, dimension);
    if (!request.count && scheme.period() > 2e6)
        throw InputError("--count", concat("One period has 2^", dimension,
                                           " rows. Say how many you want with --count."));
    const std::int64_t period =
        scheme.isRandom() ? 100 : std::llround(std::min(scheme.period(), 2e6));
    const std::int64_t count =
        request.count ? countFrom(*request.count, "--count", {1, 1e9}) : period;
    const std::int64_t seed = readSeed(request.seed);
    terminal.print([&](std::ostream& out) { writeSequence(out, scheme, seed, count); });
}

void tuneCommand(Terminal& terminal, const Source& source, const Tuning& tuning)
{
    const std::string& file = tuning.file;
    const Experiment experiment = experimentOf(source);
    if (file.empty() || std::filesystem::is_directory(pathFromUtf8(file)))
        throw InputError("--out", "--out needs the name of a file.");
    FileSet().add(pathFromUtf8(file),
                  experimentText(experiment)); // Fails now, not after the search.
    const std::vector<TunedMethod> tuned =
        tune(experiment, requestOf(tuning, experiment),
             {.threads = threadsOf(source),
              .observer = [&](double fraction) { terminal.showProgress(fraction); }});
    terminal.print([&](std::ostream& out) { out << tuningReport(tuned) << '\n'; });
    saveExperiment(withTunedGains(experiment, tuned), pathFromUtf8(file));
}

void studyCommand(Terminal& terminal, const Source& source, const Output& output)
{
    const Formats formats = formatsOf(output);
    const int threads = threadsOf(source);
    Study study = loadStudy(source.name);
    if (source.seed)
        study.seed = readSeed(*source.seed);
    const std::filesystem::path folder = folderOf(output);
    StudyPointer finished;
    try {
        finished = runStudy(study, {.threads = threads, .observer = [&](const StudyPointer& now) {
                                        terminal.showProgress(now->fraction);
                                    }});
    } catch (const InputError& error) {
        refuseInFile(source.name, error);
    }
    terminal.print([&](std::ostream& out) {
        out << studyHeadline(*finished) << "\n\n" << alignedText(rankingTable(*finished));
    });
    for (const std::string& note : notesOn(*finished))
        std::cerr << "Note: " << note << '\n';
    if (!output.folder)
        return;
    FileSet files(output.bom ? CsvFor::Spreadsheets : CsvFor::Scripts);
    addStudyFiles(files, folder, *finished);
    drawAndCommit(
        files, folder, formats, [&] { return ui::studyFigures(finished); },
        [&](const Formats& /*drawn*/) { files.commit(); });
}

void sweepCommand(Terminal& terminal, const Source& source, const std::string& setting,
                  const std::string& values, const Output& output)
{
    const Formats formats = formatsOf(output);
    const int threads = threadsOf(source);
    const auto scene = std::make_shared<ui::SweepScene>();
    scene->experiment = withNames(experimentOf(source));
    scene->values = readSweepValues(values, scene->experiment, lowerCase(setting));
    const std::filesystem::path folder = folderOf(output);
    scene->sweep = runSweep(scene->experiment, lowerCase(setting), scene->values,
                            {.threads = threads, .observer = [&](const Sweep& sweep) {
                                 terminal.showProgress(sweep.fraction);
                             }});
    terminal.clearProgress();
    if (scene->sweep.skipped.size() == scene->values.size() * scene->experiment.methods.size())
        throw InputError("--values", "Nothing could be run. " + scene->sweep.skipped[0]);
    const auto write = [&](std::ostream& out) {
        writeSweep(out, scene->sweep, methodNames(scene->experiment));
    };
    terminal.print([&](std::ostream& out) {
        out << (output.bom ? byteOrderMark : "");
        write(out);
    });
    for (const std::string& skipped : scene->sweep.skipped)
        std::cerr << "Left out: " << skipped << '\n';
    if (!output.folder)
        return;
    FileSet files(output.bom ? CsvFor::Spreadsheets : CsvFor::Scripts);
    files.add(folder / "sweep.csv", write);
    drawAndCommit(
        files, folder, formats,
        [&] {
            return std::vector<ui::NamedFigure>{{"sweep", ui::sweepFigure(scene), {}}};
        },
        [&](const Formats& /*drawn*/) { files.commit(); });
}

void handoutCommand(const HandoutRequest& request)
{
    const Lesson lesson = ui::loadLesson(request.lesson);
    if (!lowerCase(request.file).ends_with(".pdf"))
        throw InputError("--out", "--out needs the name of a file that ends in .pdf.");
    FileSet().add(pathFromUtf8(request.file), ""); // Fails now, not after the runs.
    withoutDisplay(
        [&] {
            writeFile(
                pathFromUtf8(request.file),
                ui::awaited<std::string>([&](QObject* owner, const auto& done, const auto& failed) {
                    ui::makeHandout(owner, lesson, request.answers, done, failed);
                }));
        },
        nullptr);
}

void listCommand(Terminal& terminal)
{
    terminal.print(writeCatalogues);
}

} // namespace perturblab::app
