#pragma once

#include "core/program/journal.h"

#include <chrono>
#include <fstream>

namespace perturblab {

/// What to do with a log that exists.
enum class LogMode : std::uint8_t {
    Replay,        ///< Read it, and measure nothing.
    Resume,        ///< Measure what it lacks, unless a file of the command has changed.
    ResumeChanged, ///< The same, whatever has happened to those files.
    StartAfresh,   ///< Move it into a subfolder, and measure everything again.
};

/// The log of measurements in a folder, as it serves one experiment. Methods are given by their
/// index in that experiment.
class MeasurementLog {
public:
    /// Reads the log, if there is one, and changes no file unless it is to start afresh. The
    /// command runs in `programFolder`. Throws InputError if the log is of another problem, or
    /// cannot be read. One that holds only failures counts as empty, so that the run begins again
    /// once the user has fixed the program. With an empty `folder`, the log is kept in memory.
    MeasurementLog(std::filesystem::path folder, const Experiment& resolved,
                   const std::filesystem::path& programFolder, LogMode mode);

    const LogContent& content() const { return content_; }
    /// What has happened to the command's files, unless the user has accepted that.
    const FileChanges& fileChanges() const { return fileChanges_; }
    /// A sentence on where the log was moved to start afresh, or "".
    const std::string& setAside() const { return setAside_; }

    LogMode mode() const { return mode_; }

    /// Writes the journal anew. Call it before the functions that change the log.
    void open();
    bool isOpen() const { return journal_.is_open(); }

    /// Hands the line to the operating system, so that it survives a crash of this process. It also
    /// syncs the file to the disk, unless it did so in the last 250 ms. Throws std::runtime_error.
    void append(const LogEntry& entry);
    /// Notes that the process of this copy has been in step with the requests.
    void trust(std::size_t process);

    /// The files of the program that have changed since the log was read.
    std::vector<std::string> changedFiles() { return watch_.changed(); }
    /// The program's script, or else the program itself.
    const std::string& mainFile() const { return mainFile_; }
    /// Notes that a change does not matter. An output is no longer watched.
    void acceptChange(const std::string& name, bool isOutput);

    /// Moves the values that are in doubt to new CSV files. Returns the path of the search's, or an
    /// empty one if no file was written.
    std::filesystem::path setAsideDoubtful();

private:
    void read(const Experiment& resolved);
    void writeLine(const std::string& line);

    std::filesystem::path folder_;
    LogContent content_;
    std::string mainFile_;
    FileWatch watch_;
    LogMode mode_;
    FileChanges fileChanges_;
    std::string setAside_;
    std::ofstream journal_;
    std::chrono::steady_clock::time_point lastSync_;
};

} // namespace perturblab
