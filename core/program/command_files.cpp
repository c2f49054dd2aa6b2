#include "core/program/command_files.h"

#include "core/base/text.h"
#include "core/io/text_file.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/crc.hpp>

#include <fstream>
#include <set>

namespace perturblab {
namespace {

/// Of a larger file, only the size and this much of its beginning are compared.
constexpr std::size_t mostBytesRead = 64 << 20;

std::optional<std::string> fingerprintOf(const std::filesystem::path& file)
{
    std::error_code error; // Most words are no file, and some are not even a valid path.
    const std::uintmax_t size = std::filesystem::file_size(file, error);
    if (error)
        return std::nullopt;
    std::ifstream in(file, std::ios::binary);
    std::string block(1 << 16, '\0');
    boost::crc_32_type checksum;
    for (std::size_t read = 0; in && read < mostBytesRead; read += block.size()) {
        in.read(block.data(), std::ssize(block));
        checksum.process_bytes(block.data(), in.gcount());
    }
    return concat(size, " bytes, CRC-32 ", checksum.checksum());
}

} // namespace

std::vector<std::string> namesIn(const std::vector<std::string>& command)
{
    std::vector<std::string> names;
    for (const std::string& word : command) {
        std::vector<std::string> parts;
        boost::split(parts, word, boost::is_any_of(" \t\n=;&|<>()'\""));
        parts.insert(parts.end(), {word.substr(word.find('=') + 1), word});
        for (const std::string& part : parts)
            if (!part.empty() && part.find('\n') == std::string::npos &&
                std::ranges::count(names, part) == 0)
                names.push_back(part);
    }
    return names;
}

std::string interpreterOf(const std::string& name)
{
    static const std::map<std::string, std::string> interpreters{
        {".py", "python3"}, {".r", "Rscript"}, {".jl", "julia"}, {".js", "node"}, {".sh", "sh"}};
    const auto found = interpreters.find(lowerCase(utf8Of(pathFromUtf8(name).extension())));
    return found == interpreters.end() ? "" : found->second;
}

std::string mainFileOf(const std::vector<std::string>& command, const std::filesystem::path& folder)
{
    for (const std::string& name : namesIn(command))
        if (std::error_code error;
            !interpreterOf(name).empty() && is_regular_file(folder / pathFromUtf8(name), error))
            return name;
    return command.empty() ? "" : command[0];
}

std::vector<std::string> filesOf(const std::vector<std::string>& command,
                                 const std::filesystem::path& folder)
{
    std::vector<std::string> names = namesIn(command);
    const std::filesystem::path script = pathFromUtf8(mainFileOf(command, folder));
    if (interpreterOf(utf8Of(script)).empty())
        return names;
    std::ifstream in(folder / script);
    const std::string text(std::istreambuf_iterator<char>(in), {});
    std::set<std::string> words;
    boost::split(words, text, boost::is_any_of(" \t\r\n,.;()'\"/"));
    std::error_code error;
    for (const auto& entry :
         std::filesystem::directory_iterator(folder / script.parent_path() / ".", error))
        if (const std::filesystem::path name = script.parent_path() / entry.path().filename();
            !interpreterOf(utf8Of(name)).empty() && name != script &&
            words.contains(utf8Of(name.stem())))
            names.push_back(utf8Of(name));
    return names;
}

Fingerprints fingerprintsOf(const std::vector<std::string>& command,
                            const std::filesystem::path& folder)
{
    Fingerprints found;
    for (const std::string& name : filesOf(command, folder))
        if (const std::optional<std::string> fingerprint =
                fingerprintOf(folder / pathFromUtf8(name)))
            found[name] = *fingerprint;
    return found;
}

std::string FileChanges::text() const
{
    if (!changed.empty())
        return concat(joined(changed, ", "), changed.size() == 1 ? " has" : " have",
                      " changed since the measurements began.");
    if (!missing.empty())
        return concat("The experiment's folder lacks ", joined(missing, ", "),
                      ". To go on, copy the program's files there.");
    return "";
}

FileChanges changesBetween(const Fingerprints& before, const Fingerprints& now)
{
    FileChanges changes;
    for (const auto& [name, fingerprint] : before) {
        if (!now.contains(name))
            changes.missing.push_back(name);
        else if (now.at(name) != fingerprint)
            changes.changed.push_back(name);
    }
    return changes;
}

std::vector<std::string> namesLacking(const Fingerprints& wanted, const Fingerprints& present)
{
    std::vector<std::string> names;
    for (const auto& [name, fingerprint] : wanted)
        if (std::ranges::count(present, fingerprint, &Fingerprints::value_type::second) == 0)
            names.push_back(name);
    return names;
}

std::vector<std::string> commandMoved(std::vector<std::string> command,
                                      const std::filesystem::path& from,
                                      const std::filesystem::path& to)
{
    std::error_code error;
    const std::filesystem::path destination = weakly_canonical(absolute(to / "."), error);
    for (std::string& word : command) {
        const bool isProgram = &word == command.data();
        const std::size_t begin = word.starts_with('-') ? word.find('=') + 1 : 0;
        const std::filesystem::path name = pathFromUtf8(word.substr(begin));
        const std::filesystem::path file = absolute(from / "." / name);
        const bool hasCopy = name.is_relative() && !word.substr(begin).starts_with("..") &&
                             fingerprintOf(file) == fingerprintOf(to / name);
        // A program without a folder is looked for on the PATH.
        if ((isProgram && !name.has_parent_path()) || !is_regular_file(file, error) || hasCopy)
            continue;
        // The file itself may be a link that must be kept, as the Python of a virtual environment
        // is.
        const std::filesystem::path moved =
            (weakly_canonical(file.parent_path(), error) / file.filename())
                .lexically_relative(destination);
        if (!moved.empty() && (name.is_relative() || *moved.begin() != ".."))
            word = concat(word.substr(0, begin), isProgram && !moved.has_parent_path() ? "./" : "",
                          utf8Of(moved));
    }
    return command;
}

FileWatch::FileWatch(const std::vector<std::string>& command, std::filesystem::path folder)
    : folder_(std::move(folder))
{
    for (const std::string& name : filesOf(command, folder_))
        if (const State state = stateOf(name); state.fingerprint)
            files_[name] = state;
}

std::vector<std::string> FileWatch::changed()
{
    std::vector<std::string> names;
    for (auto& [name, known] : files_) {
        if (std::error_code error;
            last_write_time(folder_ / pathFromUtf8(name), error) == known.modified)
            continue;
        if (const State now = stateOf(name); now.fingerprint == known.fingerprint)
            known = now;
        else
            names.push_back(name);
    }
    return names;
}

void FileWatch::accept(const std::string& name, bool stopsWatching)
{
    if (stopsWatching)
        files_.erase(name);
    else
        files_[name] = stateOf(name);
}

FileWatch::State FileWatch::stateOf(const std::string& name) const
{
    std::error_code error;
    const std::filesystem::path file = folder_ / pathFromUtf8(name);
    return {last_write_time(file, error), fingerprintOf(file)};
}

} // namespace perturblab
