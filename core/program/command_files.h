// The files that a command names, such as its script. If one changes, the program may give other
// values than those in its log.
#pragma once

#include <perturblab/experiment.h>

namespace perturblab {

/// The size and a checksum of each file, by its name as the command gives it.
using Fingerprints = std::map<std::string, std::string>;

/// The parts of a command that may name a file: each word, the value in a word such as
/// --model=m.json, and the words within a line for a shell.
std::vector<std::string> namesIn(const std::vector<std::string>& command);

/// The interpreter of a script with this name, by its suffix, or "".
std::string interpreterOf(const std::string& name);

/// The first script in `folder` that the command names, or else its first word.
std::string mainFileOf(const std::vector<std::string>& command,
                       const std::filesystem::path& folder);

/// namesIn(), and the modules of the script: those beside it whose names occur in it.
std::vector<std::string> filesOf(const std::vector<std::string>& command,
                                 const std::filesystem::path& folder);

/// The fingerprint of each of those that exists. A relative name starts from `folder`.
Fingerprints fingerprintsOf(const std::vector<std::string>& command,
                            const std::filesystem::path& folder);

struct FileChanges {
    std::vector<std::string> changed;
    std::vector<std::string> missing;

    /// A sentence that names the files, or "" if there are none.
    std::string text() const;
};

FileChanges changesBetween(const Fingerprints& before, const Fingerprints& now);

/// The names in `wanted` whose content is in none of the files `present`.
std::vector<std::string> namesLacking(const Fingerprints& wanted, const Fingerprints& present);

/// The command, so that it names the same files when it runs in `to` as it did in `from`. A file
/// that has a copy in `to` keeps its name, and a full path into `to` becomes a relative one.
std::vector<std::string> commandMoved(std::vector<std::string> command,
                                      const std::filesystem::path& from,
                                      const std::filesystem::path& to);

/// Notices a change to a program's files while it is measuring.
class FileWatch {
public:
    FileWatch() = default;
    FileWatch(const std::vector<std::string>& command, std::filesystem::path folder);

    /// The files whose content is not what it was at the start, or when it was last accepted.
    std::vector<std::string> changed();
    void accept(const std::string& name, bool stopsWatching);

private:
    struct State {
        std::filesystem::file_time_type modified;
        std::optional<std::string> fingerprint;
    };

    State stateOf(const std::string& name) const;

    std::filesystem::path folder_;
    std::map<std::string, State> files_;
};

} // namespace perturblab
