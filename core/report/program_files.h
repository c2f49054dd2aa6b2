// The output of a run of the user's program. Add to the CSV columns, but never change them.
#pragma once

#include "core/engine/snapshot.h"
#include "core/io/file_set.h"

namespace perturblab {

/// Writes the log's lines sorted, so that their order does not depend on which copy finished first.
void writeMeasurements(std::ostream& out, const Snapshot& snapshot);

void writeAnswers(std::ostream& out, const Snapshot& snapshot);

/// The settings that one run recommends, one to a line, under comments with the loss there.
std::string answerText(const Snapshot& snapshot, std::size_t method, std::size_t replication);

/// Adds answers.csv, measurements.csv and measurements.toml.
void addMeasurementFiles(FileSet& files, const std::filesystem::path& folder,
                         const Snapshot& finished);

/// Why the answers are not to be used, if four in five of a run's last 20 measurements failed, or
/// "".
std::string whyAnswersFailed(const Snapshot& finished);

} // namespace perturblab
