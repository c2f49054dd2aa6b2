#pragma once

#include "core/base/numbers.h"

#include <chrono>
#include <fstream>
#include <perturblab/experiment.h>

namespace perturblab {

struct LoggedMeasurement {
    std::int64_t seed = 0;
    double value = undefined;
    Vector x;
};

/// The method's index, the replication's index, and the measurement's number (from 1).
using MeasurementKey = std::tuple<std::size_t, std::size_t, std::int64_t>;

inline constexpr const char* logFileName = "measurements.csv";
inline constexpr const char* settingsFileName = "measurements.toml";

/// The text of a log's settings file: the plan's settings that decide what is measured.
std::string logSettingsText(const Experiment& resolved);
/// Whether the folder's settings file has those settings, however its text is laid out.
bool holdsSettingsOf(const std::filesystem::path& folder, const Experiment& resolved);

std::string logHeader(std::size_t dimension);
void writeLogLine(std::ostream& out, const std::string& method, const MeasurementKey& key,
                  const LoggedMeasurement& measurement);

/// A folder's measurements.csv, with the settings that it was made under in measurements.toml.
class MeasurementLog {
public:
    /// Reads the log, if there is one, and changes no file. A half-written last line is ignored.
    /// Throws InputError if the log is damaged or has other settings. A log that holds only
    /// failures counts as empty, so that the run starts afresh once the user has fixed the program.
    MeasurementLog(std::filesystem::path folder, const Experiment& resolved);

    /// The logged value, if any, given out once. Throws InputError if its point or seed differs.
    std::optional<double> take(const MeasurementKey& key, std::int64_t seed, VectorView x);

    /// Throws InputError if the log has measurements that take() was never asked for.
    void checkAllTaken() const;

    /// Creates the files, or cuts off a half-written last line. Call it before append().
    void open();

    /// Hands the line to the operating system, so that it survives a crash of this process. It also
    /// syncs the file to the disk, unless it did so in the last 250 ms. Throws std::runtime_error.
    void append(const MeasurementKey& key, const LoggedMeasurement& measurement);

    /// Moves the lines appended since open() to a new file, and returns its path. It closes the
    /// log.
    std::filesystem::path setAsideNewLines();

private:
    void parse(std::string_view text);
    [[noreturn]] void refuse(const std::string& why) const;

    std::filesystem::path folder_;
    std::filesystem::path file_;
    Experiment resolved_;
    std::vector<std::string> names_;
    std::size_t dimension_;
    std::map<MeasurementKey, LoggedMeasurement> untaken_;
    std::size_t validBytes_ =
        0; ///< The length of the whole lines that the file had before append().
    std::ofstream stream_;
    std::chrono::steady_clock::time_point lastSync_;
};

} // namespace perturblab
