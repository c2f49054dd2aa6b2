#pragma once

#include "core/compare/cell.h"

#include <fstream>
#include <mutex>

namespace perturblab {

/// Finished cells, each under a checksum of all that decides it, so that none need be run twice.
/// Several threads may use it at once.
class CellStore {
public:
    using Key = std::uint64_t;

    /// Keeps them in memory. Make a new one when a script changes.
    CellStore() = default;
    /// Also adds each to a hidden file in `folder`. Those of an earlier run are used only if it
    /// `resumes`, but stay there until keepOnly(). Commands name their files from `scriptFolder`.
    CellStore(const std::filesystem::path& folder, std::filesystem::path scriptFolder,
              bool resumes);

    /// For an experiment with one method. `extras` is whatever else decides the cell.
    Key keyOf(const Experiment& alone, const std::string& extras);
    /// Null if there is none.
    CellPointer find(Key key);
    void add(Key key, const CellPointer& cell);
    /// Forgets all other cells.
    void keepOnly(const std::vector<CellPointer>& cells);
    /// How many cells find() has given.
    std::size_t reused() const { return reused_; }

private:
    std::filesystem::path file_;
    std::filesystem::path scriptFolder_;
    std::mutex mutex_; ///< Guards the members below.
    std::ofstream appended_;
    std::map<Key, CellPointer> cells_;
    std::map<std::vector<std::string>, std::string> fingerprints_; ///< By command.
    std::size_t reused_ = 0;
};

} // namespace perturblab
