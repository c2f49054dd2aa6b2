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

/// The method and the replication, from 0, and the measurement, from 1.
using MeasurementKey = std::tuple<std::size_t, std::size_t, std::int64_t>;

inline constexpr const char* logFileName = "measurements.csv";
inline constexpr const char* settingsFileName = "measurements.toml";

/// The text of a log's settings file: all of a plan's experiment that decides what is measured.
std::string logSettingsText(Experiment resolved);
/// Whether the folder has a settings file that means the same as that, however it is laid out.
bool holdsSettingsOf(const std::filesystem::path& folder, const Experiment& resolved);

void writeLogHeader(std::ostream& out, std::size_t dimension);
void writeLogLine(std::ostream& out, const std::string& method, const MeasurementKey& key,
                  const LoggedMeasurement& measurement);

/// A folder's measurements.csv, with the settings that it was made under in measurements.toml.
class MeasurementLog {
public:
    /// Reads what is there, without a torn last line, and changes nothing. Throws InputError if it
    /// is of other settings, or damaged. A log of nothing but failures counts as empty, so that a
    /// program that has been mended starts afresh.
    MeasurementLog(std::filesystem::path folder, const Experiment& resolved);

    /// Each is given out once. Throws InputError if it was taken at another point.
    std::optional<double> take(const MeasurementKey& key, std::int64_t seed, VectorView x);

    /// Throws InputError if some were never asked for.
    void checkAllTaken() const;

    /// Drops a torn line, and makes ready for append().
    void open();

    /// On its return the system has the line, so that it outlasts this process. After a quarter of
    /// a second's worth, the disk has it too. Throws std::runtime_error.
    void append(const MeasurementKey& key, const LoggedMeasurement& measurement);

private:
    void parse(std::string_view text);
    [[noreturn]] void refuse(const std::string& why) const;

    std::filesystem::path folder_;
    std::filesystem::path file_;
    Experiment resolved_;
    std::vector<std::string> names_;
    std::size_t dimension_;
    std::map<MeasurementKey, LoggedMeasurement> untaken_;
    std::size_t validBytes_ = 0;
    std::ofstream stream_;
    std::chrono::steady_clock::time_point lastSync_;
};

} // namespace perturblab
