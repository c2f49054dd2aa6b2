#pragma once

// The CSV files. Their columns are a promise to users' scripts: add to them, never change them.

#include "core/engine/snapshot.h"
#include "core/io/file_set.h"

namespace perturblab {

struct OutputOptions {
    bool terms = false;
    bool allCoordinates = false; ///< Write coordinate columns above 100 dimensions too.
    std::stop_token stop;
    bool theory = true; ///< Work out the exact curve, which can take far longer than the run.
    std::function<void(double fraction)> theoryProgress;
    Experiment edited; ///< Its views and its sweep go into experiment.toml.
};

void writeSummary(std::ostream& out, const Snapshot& finished);
void writeCurves(std::ostream& out, const Snapshot& finished, const OutputOptions& options = {});
void writeFinals(std::ostream& out, const Snapshot& finished, const OutputOptions& options = {});
void writeOptimum(std::ostream& out, const Landscape& landscape);
void writeTrajectories(std::ostream& out, const Snapshot& finished,
                       const OutputOptions& options = {});
void writeTerms(std::ostream& out, const Snapshot& finished, const OutputOptions& options = {});
void writeSequence(std::ostream& out, const DirectionScheme& scheme, std::int64_t seed,
                   std::int64_t count);

/// The text of an experiment or a study, beneath a comment that names the program's version.
std::string withVersion(const std::string& text);

/// Adds the files of `run --out`, except the figures. The snapshot should follow replication 1.
void addResultFiles(FileSet& files, const std::filesystem::path& folder, const Snapshot& finished,
                    const OutputOptions& options);

} // namespace perturblab
