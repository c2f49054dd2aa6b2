// What a run of the user's program leaves. Add to the columns, but never change them.
#pragma once

#include "core/engine/snapshot.h"
#include "core/io/file_set.h"

namespace perturblab {

/// As the log, but in order, whichever copy finished first.
void writeMeasurements(std::ostream& out, const Snapshot& snapshot);

void writeAnswers(std::ostream& out, const Snapshot& snapshot);

/// Such as "about 1.23 (95 %: 1.2 to 1.26)".
std::string estimateText(const LossEstimate& estimate);

/// The settings that one run recommends, a line each, under a comment with the loss there.
std::string answerText(const Snapshot& snapshot, std::size_t method, std::size_t replication);

/// The answers, the log and its settings.
void addMeasurementFiles(FileSet& files, const std::filesystem::path& folder,
                         const Snapshot& finished);

} // namespace perturblab
