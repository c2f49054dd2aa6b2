// The file that a log of measurements is kept in. It holds the whole log, so one rename replaces
// it, and each later event is one more line. docs/measurement-log.md gives the format.
#pragma once

#include "core/io/file_set.h"
#include "core/program/log_content.h"

namespace perturblab {

std::string journalText(LogContent log);
/// The line of one measurement.
std::string journalLine(const LogEntry& entry);

/// The log in a folder: its journal or, without one, the files of an older release. It is empty if
/// the folder has neither. A half-written last line is dropped. Throws InputError.
std::optional<LogContent> readLog(const std::filesystem::path& folder,
                                  bool withMeasurements = true);

/// Those files of the folder that belong to its log, or are exports of it.
std::vector<std::filesystem::path> logFilesIn(const std::filesystem::path& folder);

/// Adds the journal and its exports. If the folder has a log with other measurements, that is set
/// aside whole.
void addLogFiles(FileSet& files, const std::filesystem::path& folder, const LogContent& log);

} // namespace perturblab
