#include "core/io/file_set.h"

#include "core/base/text.h"
#include "core/io/text_file.h"

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <map>
#include <random>
#include <utility>

#if __has_include(<unistd.h>) && !defined(_WIN32)
#include <fcntl.h>
#include <unistd.h>
#define PERTURBLAB_POSIX
#endif

namespace perturblab {
namespace {

namespace fs = std::filesystem;

/// The temporary files of all FileSets. They are made, renamed and removed only under the lock.
struct Temporaries {
    std::mutex mutex;
    std::set<fs::path> files;
};

Temporaries& temporaries()
{
    static Temporaries all;
    return all;
}

/// A file that is marked read-only counts as protected for root too.
bool mayWrite([[maybe_unused]] const fs::path& file, const fs::file_status& status)
{
#ifdef PERTURBLAB_POSIX
    if (faccessat(AT_FDCWD, file.c_str(), W_OK, AT_EACCESS) != 0)
        return false;
#endif
    return (status.permissions() & (fs::perms::owner_write | fs::perms::group_write |
                                    fs::perms::others_write)) != fs::perms::none;
}

/// Unlike fs::canonical(), this also follows a link to a file that does not exist yet.
fs::path withLinksFollowed(const fs::path& file)
{
    constexpr int mostLinks = 40;
    fs::path target = file;
    std::error_code error;
    for (int links = 0; fs::is_symlink(target, error); ++links) {
        if (links == mostLinks)
            failToWrite(file, std::make_error_code(std::errc::too_many_symbolic_link_levels));
        target = target.parent_path() / fs::read_symlink(target);
    }
    return target;
}

fs::path temporaryIn(const fs::path& folder)
{
    return folder / concat(".perturblab-", std::random_device()(), ".part");
}

/// The checksum and the role of each file that the program has written into one folder. An entry
/// that is lost only makes a file count as the user's, so errors are ignored.
class Ledger {
public:
    explicit Ledger(const fs::path& folder) : file_(folder / ".perturblab-written")
    {
        std::ifstream in(file_);
        Entry entry;
        for (std::string name; in >> entry.checksum >> entry.isDocument >> std::quoted(name);)
            entries_[name] = entry;
    }

    /// Notes a new file. Returns whether it may replace the present file of its name.
    bool enter(const fs::path& target, const std::string& checksum, FileRole role)
    {
        const Entry old = std::exchange(entries_[utf8Of(target.filename())],
                                        {checksum, role == FileRole::Document});
        const std::string present = checksumOf(target);
        return present == checksum || (!present.empty() && present == old.checksum &&
                                       (role == FileRole::Document || !old.isDocument));
    }

    void save() const
    {
        const fs::path folder = file_.parent_path();
        const fs::path temporary = temporaryIn(folder);
        std::error_code ignored;
        std::ofstream out(temporary, std::ios::binary);
        for (const auto& [name, entry] : entries_)
            if (fs::exists(folder / pathFromUtf8(name), ignored))
                out << entry.checksum << ' ' << entry.isDocument << ' ' << std::quoted(name)
                    << '\n';
        out.close();
        if (out)
            fs::rename(temporary, file_, ignored);
        fs::remove(temporary, ignored);
    }

private:
    struct Entry {
        std::string checksum;
        bool isDocument = false;
    };

    fs::path file_;
    std::map<std::string, Entry> entries_;
};

void renameOrFail(const fs::path& from, const fs::path& to)
{
    std::error_code error;
    fs::rename(from, to, error);
    if (error)
        failToWrite(to, error);
}

} // namespace

std::string checksumOf(const fs::path& file)
{
    if (std::error_code error; !fs::is_regular_file(file, error))
        return "";
    std::ifstream in(file, std::ios::binary);
    std::string block(1 << 16, '\0');
    std::size_t checksum = 0;
    while (in.read(block.data(), std::ssize(block)).gcount() > 0)
        checksum = 31 * checksum + std::hash<std::string_view>()(
                                       {block.data(), static_cast<std::size_t>(in.gcount())});
    return in.eof() && !in.bad() ? concat(checksum) : "";
}

std::filesystem::path unusedPath(const std::filesystem::path& folder, const std::string& stem,
                                 const std::string& ending)
{
    std::filesystem::path path = folder / pathFromUtf8(stem + ending);
    for (int number = 2; exists(path); ++number)
        path = folder / pathFromUtf8(concat(stem, "-", number, ending));
    return path;
}

void failToWrite(const fs::path& file, const std::error_code& cause)
{
    throw std::runtime_error(concat("Could not write ", utf8Of(file), ": ", cause.message(), "."));
}

std::error_code lastError()
{
    return {errno == 0 ? EIO : errno, std::generic_category()};
}

std::error_code flushToDisk([[maybe_unused]] const fs::path& file)
{
    std::error_code error;
#ifdef PERTURBLAB_POSIX
    const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0 || (fsync(descriptor) != 0 && errno != EINVAL))
        error = lastError();
    if (descriptor >= 0)
        close(descriptor);
#endif
    return error;
}

FileSet::~FileSet()
{
    const std::scoped_lock lock(temporaries().mutex);
    std::error_code ignored;
    for (const NewFile& file : files_) {
        fs::remove(file.temporary, ignored);
        temporaries().files.erase(file.temporary);
    }
}

std::unique_lock<std::mutex> FileSet::abandonAll()
{
    std::unique_lock lock(temporaries().mutex);
    std::error_code ignored;
    for (const fs::path& file : temporaries().files)
        fs::remove(file, ignored);
    return lock;
}

fs::path FileSet::reserve(const fs::path& file)
{
    const std::scoped_lock lock(temporaries().mutex);
    return temporaryFor(file, FileRole::Result);
}

bool FileSet::has(const fs::path& file) const
{
    return std::ranges::count(files_, withLinksFollowed(file), &NewFile::target) > 0;
}

void FileSet::setAside(const fs::path& file)
{
    toKeep_.insert(withLinksFollowed(file));
}

fs::path FileSet::temporaryFor(const fs::path& file, FileRole role)
{
    // Renaming would replace a link, a device or a protected file instead of writing to it.
    std::error_code error;
    const fs::file_status status = fs::status(file, error);
    if (fs::exists(status) && !fs::is_regular_file(status))
        throw std::runtime_error(
            concat("Could not write ", utf8Of(file), ": It is not an ordinary file."));
    if (fs::exists(status) && !mayWrite(file, status))
        failToWrite(file, std::make_error_code(std::errc::permission_denied));
    const fs::path target = withLinksFollowed(file);
    fs::path temporary = temporaryIn(target.parent_path());
    files_.push_back({temporary, target, role});
    temporaries().files.insert(temporary);
    return temporary;
}

void FileSet::add(const fs::path& file, const std::function<void(std::ostream&)>& write,
                  FileRole role)
{
    errno = 0;
    std::ofstream stream;
    stream.exceptions(std::ios::failbit | std::ios::badbit);
    try {
        std::unique_lock lock(temporaries().mutex);
        stream.open(temporaryFor(file, role), std::ios::binary);
        lock.unlock();
        if (csvTarget_ == CsvTarget::Spreadsheets && lowerCase(utf8Of(file)).ends_with(".csv"))
            stream << byteOrderMark;
        write(stream);
        stream.close();
    } catch (const std::ios::failure&) {
        failToWrite(file, lastError());
    }
}

void FileSet::add(const fs::path& file, std::string_view content, FileRole role)
{
    add(
        file, [content](std::ostream& stream) { stream << content; }, role);
}

std::string FileSet::commit()
{
    std::map<fs::path, Ledger> ledgers;
    for (const auto& [temporary, target, role] : files_) {
        std::error_code error;
        if (const fs::file_status old = fs::status(target, error); fs::exists(old))
            fs::permissions(temporary, old.permissions(), error);
        if (error = flushToDisk(temporary); error)
            failToWrite(target, error);
        if (const fs::path folder = target.parent_path();
            role != FileRole::Internal &&
            !ledgers.try_emplace(folder, folder)
                 .first->second.enter(target, checksumOf(temporary), role))
            toKeep_.insert(target);
    }
    const std::scoped_lock lock(temporaries().mutex);
    std::string note = moveAside();
    for (const NewFile& file : files_) {
        renameOrFail(file.temporary, file.target);
        temporaries().files.erase(file.temporary);
    }
    files_.clear();
    for (const auto& [folder, ledger] : ledgers)
        ledger.save();
    return note;
}

/// Renaming needs no room on the disk, and takes along the bytes as they are.
std::string FileSet::moveAside()
{
    std::vector<std::string> sentences;
    std::vector<std::string> names;
    if (!group_.empty()) {
        const fs::path subfolder = unusedPath(group_[0].parent_path(), "earlier", "");
        createFolder(subfolder);
        for (const fs::path& file : std::exchange(group_, {})) {
            renameOrFail(file, subfolder / file.filename());
            names.push_back(utf8Of(file.filename()));
        }
        sentences.push_back(concat("The subfolder ", utf8Of(subfolder.filename()),
                                   " now has the earlier ", joined(names, ", "), "."));
        names.clear();
    }
    for (const fs::path& file : std::exchange(toKeep_, {})) {
        if (!exists(file))
            continue;
        const fs::path aside = unusedPath(file.parent_path(), utf8Of(file.stem()) + ".original",
                                          utf8Of(file.extension()));
        renameOrFail(file, aside);
        names.push_back(utf8Of(aside.filename()));
    }
    if (constexpr std::size_t mostNamed = 12; names.size() > mostNamed) {
        names[mostNamed - 1] = concat("and ", names.size() - mostNamed + 1, " more");
        names.resize(mostNamed);
    }
    if (!names.empty())
        sentences.push_back(
            concat(names.size() == 1 ? "The earlier file is" : "The earlier files are", " kept as ",
                   joined(names, ", "), "."));
    return joined(sentences, " ");
}

std::string writeFile(const fs::path& file, std::string_view content, FileRole role)
{
    FileSet files;
    files.add(file, content, role);
    return files.commit();
}

void createFolder(const fs::path& folder)
{
    std::error_code error;
    fs::create_directories(folder, error);
    if (error)
        failToWrite(folder, error);
}

} // namespace perturblab
