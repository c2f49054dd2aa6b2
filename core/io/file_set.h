#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <ostream>
#include <set>
#include <vector>

namespace perturblab {

/// Excel reads a CSV file as UTF-8 only after a byte-order mark, which Python's csv module takes
/// for part of the first heading. No one file suits both.
enum class CsvTarget { Scripts, Spreadsheets };

inline constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

/// What a file is to the user, which decides what it may replace.
enum class FileRole : std::uint8_t {
    Result,   ///< It replaces only a result that has not changed since it was written.
    Document, ///< The user is saving it. It also replaces such a document.
    Internal, ///< Nothing else has its name, so it replaces whatever is there.
};

/// Writes files under temporary names, and renames them only when all are complete. So a failure or
/// a kill leaves earlier files whole. Failures throw std::runtime_error with the cause.
///
/// A file that this program did not write, or that has changed since, is never replaced. It is set
/// aside as NAME.original.SUFFIX. To tell which is which, a hidden file in each folder has the
/// checksums of what was written there.
class FileSet {
public:
    /// For spreadsheets, each file named *.csv begins with a byte-order mark.
    explicit FileSet(CsvTarget csvTarget = CsvTarget::Scripts) : csvTarget_(csvTarget) {}
    ~FileSet(); ///< Removes what was not committed.
    FileSet(const FileSet&) = delete;
    FileSet& operator=(const FileSet&) = delete;

    void add(const std::filesystem::path& file, const std::function<void(std::ostream&)>& write,
             FileRole role = FileRole::Result);
    void add(const std::filesystem::path& file, std::string_view content,
             FileRole role = FileRole::Result);
    /// Adds a result that other code will write, and returns the temporary name to write it to.
    std::filesystem::path reserve(const std::filesystem::path& file);
    bool has(const std::filesystem::path& file) const;
    CsvTarget csvTarget() const { return csvTarget_; }

    /// Has commit() set this file aside, whoever wrote it.
    void setAside(const std::filesystem::path& file);
    /// Has commit() move files that belong together into a new subfolder of theirs, `earlier`.
    void setAsideTogether(std::vector<std::filesystem::path> files) { group_ = std::move(files); }

    /// Flushes the files to the disk, and gives them their final names. Returns sentences for the
    /// user on what was set aside, or "".
    std::string commit();

    /// For a process that is about to die: waits for any renaming to end, and removes the temporary
    /// files of every set. No set can make or rename a file while the lock is held.
    [[nodiscard]] static std::unique_lock<std::mutex> abandonAll();

private:
    struct NewFile {
        std::filesystem::path temporary;
        std::filesystem::path target;
        FileRole role;
    };

    /// The caller holds the lock on the temporary files.
    std::filesystem::path temporaryFor(const std::filesystem::path& file, FileRole role);
    std::string moveAside();

    CsvTarget csvTarget_;
    std::vector<NewFile> files_;
    std::set<std::filesystem::path> toKeep_;
    std::vector<std::filesystem::path> group_;
};

/// A checksum of the file's bytes, or "" if it cannot be read.
std::string checksumOf(const std::filesystem::path& file);

[[noreturn]] void failToWrite(const std::filesystem::path& file, const std::error_code& cause);

/// The error in errno, or EIO if that is 0, since a stream does not always set it.
std::error_code lastError();

/// Calls fsync where there is one, so that a power cut cannot lose what has been written.
std::error_code flushToDisk(const std::filesystem::path& file);

/// A FileSet of one file.
std::string writeFile(const std::filesystem::path& file, std::string_view content, FileRole role);
void createFolder(const std::filesystem::path& folder);

/// STEM.ENDING in the folder or, if that exists, the first of STEM-2.ENDING and so on that does
/// not.
std::filesystem::path unusedPath(const std::filesystem::path& folder, const std::string& stem,
                                 const std::string& ending);

} // namespace perturblab
