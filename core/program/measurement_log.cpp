#include "core/program/measurement_log.h"

#include "core/base/text.h"
#include "core/engine/validation.h"
#include "core/io/text_file.h"
#include "core/program/log_tables.h"

#include <utility>

namespace perturblab {

MeasurementLog::MeasurementLog(std::filesystem::path folder, const Experiment& resolved,
                               const std::filesystem::path& programFolder, LogMode mode)
    : folder_(std::move(folder)), content_(LogContent::emptyFor(resolved)),
      mainFile_(mainFileOf(resolved.problem.command, programFolder)),
      watch_(mode == LogMode::Replay ? FileWatch()
                                     : FileWatch(resolved.problem.command, programFolder)),
      mode_(mode)
{
    if (folder_.empty())
        return;
    if (mode == LogMode::StartAfresh) {
        FileSet files;
        files.setAsideTogether(logFilesIn(folder_));
        setAside_ = files.commit();
    }
    read(resolved);
    const Fingerprints before =
        std::exchange(content_.files, fingerprintsOf(resolved.problem.command, programFolder));
    if (mode != LogMode::ResumeChanged)
        fileChanges_ = changesBetween(before, content_.files);
    if (!fileChanges_.text().empty()) // An export of the log must go on showing the change.
        content_.files = before;
}

void MeasurementLog::read(const Experiment& resolved)
{
    std::optional<LogContent> logged = readLog(folder_);
    if (!logged || (logged->damage.empty() && logged->withValues().empty()))
        return;
    const std::string subject = "The log in " + utf8Of(folder_);
    if (!logged->hasProblemOf(resolved))
        throw InputError("log",
                         subject + " was made under other settings of the problem or the seed.");
    logged->adopt(resolved);
    if (logged->methods.size() > mostMethods) // Its settings could not be read again.
        throw InputError(
            "log", concat(subject, " has no room for another method, since a log holds at most ",
                          mostMethods, "."));
    content_ = std::move(*logged);
}

void MeasurementLog::open()
{
    if (folder_.empty())
        return;
    createFolder(folder_);
    journal_.close();
    writeFile(folder_ / journalFileName, journalText(content_), FileRole::Internal);
    journal_.open(folder_ / journalFileName, std::ios::binary | std::ios::app);
}

void MeasurementLog::append(const LogEntry& entry)
{
    content_.add(entry);
    writeLine(journalLine(entry));
}

void MeasurementLog::trust(std::size_t process)
{
    if (content_.inDoubt.empty())
        return;
    content_.trust(process);
    writeLine(concat("checked ", process, "\n"));
}

void MeasurementLog::acceptChange(const std::string& name, bool isOutput)
{
    watch_.accept(name, isOutput);
    if (isOutput && content_.files.erase(name) > 0)
        writeLine(concat("output ", name, "\n"));
}

void MeasurementLog::writeLine(const std::string& line)
{
    if (folder_.empty())
        return;
    errno = 0;
    std::error_code error;
    if (!(journal_ << line).flush())
        error = lastError();
    if (!error && std::chrono::steady_clock::now() - lastSync_ > std::chrono::milliseconds(250)) {
        error = flushToDisk(folder_ / journalFileName);
        lastSync_ = std::chrono::steady_clock::now();
    }
    if (error)
        failToWrite(folder_ / journalFileName, error);
}

std::filesystem::path MeasurementLog::setAsideDoubtful()
{
    const LogContent doubtful = content_.takeOutDoubtful();
    if (folder_.empty() || doubtful.withValues().empty())
        return {};
    // The values reach their new files before they leave the journal.
    std::filesystem::path search = unusedPath(folder_, "doubtful", ".csv");
    FileSet files;
    files.add(search, [&](std::ostream& out) { writeLogTable(out, doubtful, LogTable::Search); });
    files.add(unusedPath(folder_, "doubtful-confirmations", ".csv"),
              [&](std::ostream& out) { writeLogTable(out, doubtful, LogTable::Confirmations); });
    files.commit();
    open();
    return search;
}

} // namespace perturblab
