#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <ostream>
#include <vector>

namespace perturblab {

/// Excel reads a CSV file as UTF-8 only after a byte-order mark, which Python's csv module takes
/// for part of the first heading. No one file suits both.
enum class CsvFor { Scripts, Spreadsheets };

inline constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

/// Files written under temporary names and given their own only when all are complete, so that a
/// failure or a kill leaves earlier files whole. Failures throw std::runtime_error with the cause.
class FileSet {
public:
    /// For spreadsheets, each file named *.csv begins with a byte-order mark.
    explicit FileSet(CsvFor reader = CsvFor::Scripts) : reader_(reader) {}
    ~FileSet(); ///< Removes what was not committed.
    FileSet(const FileSet&) = delete;
    FileSet& operator=(const FileSet&) = delete;

    void add(const std::filesystem::path& file, const std::function<void(std::ostream&)>& write);
    void add(const std::filesystem::path& file, std::string_view content);

    /// A temporary name for another program to write to.
    std::filesystem::path reserve(const std::filesystem::path& file);

    void commit();

    /// For a process that is about to die: waits for any renaming to end, and removes the temporary
    /// files of every set. No set can make or rename a file while the lock is held.
    [[nodiscard]] static std::unique_lock<std::mutex> abandonAll();

private:
    /// The caller holds the lock on the temporary files.
    std::filesystem::path temporaryFor(const std::filesystem::path& file);

    CsvFor reader_;
    std::vector<std::pair<std::filesystem::path, std::filesystem::path>> renames_;
};

[[noreturn]] void failToWrite(const std::filesystem::path& file, const std::error_code& cause);

/// From errno, which a stream does not always set.
std::error_code lastError();

/// Without this, a power cut could lose what has been written.
std::error_code flushToDisk(const std::filesystem::path& file);

void writeFile(const std::filesystem::path& file, std::string_view content);
void createFolder(const std::filesystem::path& folder);

} // namespace perturblab
