#include "app/commands.h"
#include "app/console.h"
#include "app/launch.h"
#include "app/terminal.h"
#include "core/base/text.h"

#include <perturblab/run.h>

#include <CLI/CLI.hpp>

#include <iostream>

namespace perturblab::app {
namespace {

constexpr int badInputStatus = 2;

/// Numbers are taken as text and read by the commands, which say what they accept.
template <typename Value>
CLI::Option* addOption(CLI::App* command, const char* name, const char* valueName, Value& value,
                       const char* help)
{
    return command->add_option(name, value, help)->type_name(valueName);
}

void addSource(CLI::App* command, InputArguments& input)
{
    addOption(command, "FILE|PRESET", "", input.name,
              "An experiment file, or a preset such as table-1")
        ->required();
    addOption(command, "--threads", "N", input.threads,
              "Threads to use, or copies of a program; the numbers do not depend on it");
    command->add_flag("--allow-command", input.allowCommand,
                      "Let the file run the program that it names");
    addOption(command, "--seed", "S", input.seed, "A seed in place of the experiment's");
}

void addOutput(CLI::App* command, OutputArguments& output)
{
    addOption(command, "--out", "DIR", output.folder, "Write the results into this folder");
    addOption(command, "--plots", "FORMATS", output.plots, "Also write figures: any of png,svg,pdf")
        ->needs("--out");
    command->add_flag("--bom", output.bom, "Begin CSV with a byte-order mark, which Excel needs");
    command->add_flag("--run-curves", output.runCurves, "Also write the curve of every run")
        ->needs("--out");
}

void addTables(CLI::App* command, OutputArguments& output)
{
    addOption(command, "--tables", "FORMATS", output.tables,
              "Also write the table for a paper: tex, md or both")
        ->needs("--out");
    addOption(command, "--columns", "KEYS", output.columns,
              "The table's columns; by default those that fit")
        ->needs("--tables");
    addOption(command, "--digits", "N", output.digits, "Its significant digits; by default 3")
        ->needs("--tables");
    command
        ->add_flag("--full-width", output.fullWidth,
                   "Fit it to a page, and not to one of two columns")
        ->needs("--tables");
}

bool takesValue(const CLI::App& program, const std::string& name, const std::string& flag)
{
    return std::ranges::any_of(program.get_subcommands({}), [&](const CLI::App* command) {
        const CLI::Option* option = command->get_option_no_throw(flag);
        return command->get_name() == name && option != nullptr &&
               option->get_items_expected_min() > 0;
    });
}

/// Refuses an option with no value. CLI11 would take the next flag for it, even after "--out=".
void refuseFlagsAsValues(const CLI::App& program, const std::vector<std::string>& words)
{
    for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
        const std::string flag = words[i].substr(0, words[i].find('='));
        if (!flag.starts_with("--") || !takesValue(program, words[0], flag))
            continue;
        if (words[i] == flag + "=")
            throw InputError(flag, flag + " needs a value after the =.");
        const std::string next = words[i] == flag && i + 1 < words.size() ? words[i + 1] : "";
        const bool negativeNumber = next.find_first_of("0123456789.") == 1;
        if (next.starts_with('-') && !negativeNumber)
            throw InputError(flag,
                             concat(flag, " needs a value, but is followed by ", inQuotes(next),
                                    ". If that is the value, write ", flag, "=", next, "."));
    }
}

/// With a --values for each --over, they pair in order. Otherwise each follows its --over.
SweepChanges withSweptKeys(SweepChanges changes, const CLI::App& sweep)
{
    const CLI::Option* over = sweep.get_option("--over");
    const CLI::Option* values = sweep.get_option("--values");
    for (const std::string& key : over->results())
        changes.over.emplace_back(key, "");
    std::size_t keysSeen = 0;
    std::size_t listsSeen = 0;
    for (const CLI::Option* option : sweep.parse_order()) {
        keysSeen += option == over ? 1 : 0;
        if (option != values)
            continue;
        const bool hasListForEach = values->count() == over->count();
        const std::size_t key = hasListForEach ? listsSeen : keysSeen - 1;
        if (key >= changes.over.size() || !changes.over[key].second.empty())
            throw InputError("--values", "Give each --over one --values, after it.");
        changes.over[key].second = values->results()[listsSeen++];
    }
    return changes;
}

int dispatch(std::vector<std::string> words)
{
    CLI::App program("See and compare gradient-free stochastic optimisers.\nWith no command, it "
                     "opens the window.",
                     "perturblab");
    program.set_version_flag("--version", "Perturblab " PERTURBLAB_VERSION);
    program.require_subcommand(0, 1);
    std::string opening;
    const CLI::Option* file = addOption(&program, "FILE|PRESET", "", opening,
                                        "An experiment, a lesson or a preset to open");

    InputArguments input;
    OutputArguments output;
    CLI::App* run =
        program.add_subcommand("run", "Run an experiment with no display, and print its summary");
    addSource(run, input);
    addOutput(run, output);
    addTables(run, output);
    run->get_option("--bom")->needs("--out");
    run->add_flag("--terms", output.terms, "Also write the terms of each step")->needs("--out");
    run->add_flag("--no-theory", output.noTheory,
                  "Leave out the exact curve, which is slow in many dimensions")
        ->needs("--out");
    run->add_flag("--coordinates", output.allCoordinates,
                  "Write coordinates above 100 dimensions too")
        ->needs("--out");

    CLI::Option* afresh = run->add_flag("--start-afresh", output.startAfresh,
                                        "Move a program's log into a subfolder, and measure again")
                              ->needs("--out");
    run->add_flag("--resume-changed", output.resumeChanged,
                  "Go on from the log although the program's files have changed")
        ->needs("--out")
        ->excludes(afresh);

    std::string logFolder;
    CLI::App* answer = program.add_subcommand(
        "answer", "Print the answer so far from a program's log. It runs nothing");
    addOption(answer, "DIR", "", logFolder, "The folder that was given to run as --out")
        ->required();

    SequenceRequest request;
    CLI::App* sequence =
        program.add_subcommand("sequence", "Print the directions r and d of a sequence as CSV");
    addOption(sequence, "NAME", "", request.name, "A sequence, such as circulant")->required();
    addOption(sequence, "--dimension", "P", request.dimension, "The number of coordinates")
        ->required();
    addOption(sequence, "--algorithm", "NAME", request.algorithm, "rdkw (the default) or spsa");
    addOption(sequence, "--count", "N", request.count,
              "Rows to print; by default one period, or 100 random ones");
    addOption(sequence, "--seed", "S", request.seed, "The seed of a random sequence; by default 1");

    Tuning tuning;
    CLI::App* tune = program.add_subcommand("tune", "Search for the best gains of each method");
    addSource(tune, input);
    addOption(tune, "--out", "FILE", tuning.file, "Write the tuned experiment to this file")
        ->required();
    addOption(tune, "--methods", "NAMES", tuning.methods,
              "The names of the methods to tune; by default all")
        ->allow_extra_args(false);
    addOption(tune, "--gains", "KEYS", tuning.gains,
              "Any of a,offset,alpha,c,gamma; by default all");
    addOption(tune, "--scatter", "DISTANCE", tuning.scatter,
              "Search from starts scattered this far");
    addOption(tune, "--max-c", "C", tuning.mostC,
              "The widest probe; by default the size of the problem");

    CLI::App* study =
        program.add_subcommand("study", "Run methods over many problems, and print their ranking");
    addSource(study, input);
    study->get_option("FILE|PRESET")->description("A study file, or a preset such as more-wild");
    addOutput(study, output);
    addTables(study, output);
    StudyChanges changes;
    addOption(study, "--replications", "N", changes.replications, "In place of the study's");
    addOption(study, "--budget-factor", "K", changes.budgetFactor, "A budget of K(p + 1)");
    addOption(study, "--noise", "NAME", changes.noise, "The noise of the suite's problems");
    addOption(study, "--sigma", "S", changes.sigma, "Its size");
    addOption(study, "--add", "ALGORITHM", changes.addedAlgorithm, "A further method");
    study->add_flag("--shared-noise", changes.sharedNoise, "For every method that takes it");
    study->get_option("--bom")->needs("--out");

    CLI::App* sweep = program.add_subcommand(
        "sweep", "Vary one key or two, and print the methods' final errors as CSV");
    addSource(sweep, input);
    std::vector<std::string> sweptKeys;
    std::vector<std::string> sweptValues;
    SweepChanges sweepChanges;
    addOption(
        sweep, "--over", "KEY", sweptKeys,
        "A key to vary, such as dimension, sigma, a or sequence; by default the file's [vary]")
        ->allow_extra_args(false);
    addOption(sweep, "--values", "LIST", sweptValues, "Its values, such as 2,5,10")
        ->allow_extra_args(false)
        ->needs("--over");
    addOption(sweep, "--tune", "KEYS", sweepChanges.tune,
              "Gains to tune for each method in each case, such as a,c");
    sweep->add_flag("--scatter", sweepChanges.scatter, "Scatter the starts, as the window does");
    addOutput(sweep, output);
    addTables(sweep, output);
    for (CLI::App* command : {study, sweep})
        command
            ->add_flag("--resume", output.resume,
                       "Keep the finished cases in --out whose settings and scripts are unchanged")
            ->needs("--out");

    HandoutRequest handoutFlags;
    CLI::App* handout =
        program.add_subcommand("handout", "Write lessons for students, as a PDF or a web page");
    addOption(handout, "LESSON", "", handoutFlags.lessons,
              "Lesson files, numbers of built-in lessons, or all")
        ->required();
    addOption(handout, "--out", "FILE", handoutFlags.file,
              "The file to write, which ends in .pdf or .html")
        ->required();
    handout->add_flag("--answers", handoutFlags.answers,
                      "Include the answers, and the results that go with them");

    handout->add_flag("--allow-command", handoutFlags.allowCommand,
                      "Let the lesson run the methods that are programs");

    const CLI::App* list = program.add_subcommand(
        "list", "List the losses, noises, algorithms, sequences, options and presets");

    refuseFlagsAsValues(program, words);
    std::ranges::reverse(words); // CLI11 reads from the back.
    try {
        program.parse(words);
    } catch (const CLI::ParseError& error) {
        if (dynamic_cast<const CLI::ExtrasError*>(&error) != nullptr &&
            program.get_subcommands().empty() && !opening.empty())
            throw InputError("", "There is no command " + inQuotes(opening) + "." +
                                     suggestion(opening, {"run", "answer", "sequence", "tune",
                                                          "study", "sweep", "handout", "list"}));
        return program.exit(error) == 0 ? EXIT_SUCCESS : badInputStatus;
    }
    if (program.get_subcommands().empty())
        return openWindow(opening);
    if (file->count() > 0)
        throw InputError("", "Give a file to open or a command, and not both.");
    Terminal terminal;
    if (run->parsed())
        runCommand(terminal, input, output);
    else if (answer->parsed())
        answerCommand(terminal, logFolder);
    else if (sequence->parsed())
        sequenceCommand(terminal, request);
    else if (tune->parsed())
        tuneCommand(terminal, input, tuning);
    else if (study->parsed())
        studyCommand(terminal, input, changes, output);
    else if (sweep->parsed())
        sweepCommand(terminal, input, withSweptKeys(sweepChanges, *sweep), output);
    else if (handout->parsed())
        handoutCommand(terminal, handoutFlags);
    else if (list->parsed())
        terminal.print(listCommand);
    terminal.throwIfOutputFailed();
    return EXIT_SUCCESS;
}

} // namespace
} // namespace perturblab::app

int main(int argc, char** argv)
{
    using namespace perturblab;
    const auto fail = [](const char* why, int status) {
        std::cerr << "perturblab: " << why << '\n';
        return status;
    };
    try {
        app::writeBytesAsTheyAre();
        return app::dispatch(app::utf8Arguments(argc, argv));
    } catch (const InputError& error) {
        return fail(error.what(), app::badInputStatus);
    } catch (const std::bad_alloc&) {
        return fail("There is not enough memory.", EXIT_FAILURE);
    } catch (const std::exception& error) {
        return fail(error.what(), EXIT_FAILURE);
    }
}
