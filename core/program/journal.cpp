#include "core/program/journal.h"

#include "core/base/text.h"
#include "core/experiment/experiment_file.h"
#include "core/io/text_file.h"
#include "core/program/log_tables.h"

#include <fstream>

namespace perturblab {
namespace {

constexpr std::string_view journalTitle = "Perturblab's log of measurements, format 4";

std::string withEachLineAfter(std::string_view word, const std::string& text)
{
    std::string lines;
    for (const std::string& line : split(trimmed(text), '\n'))
        lines += concat(word, " ", line, "\n");
    return lines;
}

std::ifstream openLogFile(const std::filesystem::path& file)
{
    std::ifstream in(file, std::ios::binary);
    if (!in || !is_regular_file(file))
        throw InputError("log", utf8Of(file) + " cannot be read.");
    return in;
}

/// Returns what is wrong with the line, or "".
std::string readEvent(std::string_view line, LogContent& log)
{
    const std::vector<std::string> words = split(line, ' ');
    if (line.starts_with("output "))
        log.files.erase(std::string(line.substr(words[0].size() + 1)));
    else if (double copy = 0; words.size() == 2 && words[0] == "checked" &&
                              readNumber(words[1], copy) > 0 && copy >= 1 && copy < 0x1p31)
        log.trust(std::llround(copy));
    else if (!line.empty())
        return log.addFromWords(words);
    return "";
}

LogContent readJournal(const std::filesystem::path& file, bool withMeasurements)
{
    const std::string name = utf8Of(file);
    std::ifstream in = openLogFile(file);
    std::string line;
    std::size_t number = 0;
    const auto nextLine = [&] {
        ++number;
        return std::getline(in, line) && !in.eof();
    };
    if (!nextLine() || !trimmed(line).ends_with(journalTitle))
        throw InputError("log",
                         name + " is not a log of measurements, or is from a later release.");
    bool hasLine = nextLine();
    const auto sectionOf = [&](std::string_view word) {
        std::string text(number - 1, '\n'); // So that an error has the line's number in the file.
        for (; hasLine && line.starts_with(word); hasLine = nextLine())
            text += line.substr(word.size()) + '\n';
        return text;
    };
    LogContent log = LogContent::emptyFor(parseExperiment(sectionOf("settings"), name));
    log.readResumeText(sectionOf("resume"), name);
    for (; hasLine && withMeasurements; hasLine = nextLine())
        log.noteDamage(name, number, readEvent(trimmed(line), log));
    if (in.bad())
        throw InputError("log", name + " cannot be read.");
    return log;
}

LogContent readOlderLog(const std::filesystem::path& folder, bool withMeasurements)
{
    LogContent log = LogContent::emptyFor(loadExperiment(folder / settingsFileName));
    // A log of release 1.1 lacks this file, and has had only one budget.
    if (const std::filesystem::path file = folder / resumeFileName; exists(file))
        log.readResumeText(readTextFile(file), utf8Of(file));
    for (const LogTable table : logTables) {
        if (const std::filesystem::path file = folder / fileNameOf(table);
            withMeasurements && exists(file)) {
            std::ifstream in = openLogFile(file);
            readLogTable(std::string(std::istreambuf_iterator<char>(in), {}), utf8Of(file), table,
                         log);
        }
    }
    return log;
}

} // namespace

std::string journalText(LogContent log)
{
    std::string text = concat(journalTitle, "\n", withEachLineAfter("settings", log.settingsText()),
                              withEachLineAfter("resume", log.resumeText()));
    const std::deque<LogEntry> inDoubt = log.inDoubt;
    log.takeOutDoubtful();
    log.forEach([&](std::size_t method, std::size_t replication, const Measurement& measurement) {
        text += journalLine({method, replication, measurement});
    });
    for (const LogEntry& entry : inDoubt)
        text += journalLine(entry);
    return text;
}

std::string journalLine(const LogEntry& entry)
{
    const Measurement& taken = entry.measurement;
    std::string line =
        concat(nameOf(taken.purpose), " ", entry.method + 1, " ", entry.replication + 1, " ",
               taken.number, " ", taken.seed, " ", entry.process, " ",
               std::isnan(taken.value) ? "nan" : exactText(taken.value));
    for (const double coordinate : taken.x)
        line.append(" ").append(exactText(coordinate));
    return line + '\n';
}

std::optional<LogContent> readLog(const std::filesystem::path& folder, bool withMeasurements)
{
    try {
        if (exists(folder / journalFileName))
            return readJournal(folder / journalFileName, withMeasurements);
        if (exists(folder / settingsFileName) && exists(folder / fileNameOf(LogTable::Search)))
            return readOlderLog(folder, withMeasurements);
        return std::nullopt;
    } catch (const InputError& error) {
        throw InputError("log", error.what());
    }
}

std::vector<std::filesystem::path> logFilesIn(const std::filesystem::path& folder)
{
    std::vector<std::filesystem::path> files;
    for (const char* name : {journalFileName, fileNameOf(LogTable::Search),
                             fileNameOf(LogTable::Confirmations), settingsFileName, resumeFileName})
        if (exists(folder / name))
            files.push_back(folder / name);
    return files;
}

void addLogFiles(FileSet& files, const std::filesystem::path& folder, const LogContent& log)
{
    bool losesNothing = false;
    try {
        const std::optional<LogContent> present = readLog(folder);
        losesNothing = !present || log.includes(*present);
    } catch (const InputError&) { // There is no telling what it holds.
    }
    if (!losesNothing)
        files.setAsideTogether(logFilesIn(folder));
    files.add(folder / journalFileName, journalText(log), FileRole::Internal);
    addLogExports(files, folder, log);
}

} // namespace perturblab
