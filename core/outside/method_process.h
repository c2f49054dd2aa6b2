// How core reaches a user's method. The processes themselves are started by the program, not here.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace perturblab {

/// The method's program has broken off or misbehaved. what() completes the sentence
/// "The program …", as in "has not run yet."
class ProgramFault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A running method. It is made, used and destroyed on one thread.
class MethodProcess {
public:
    virtual ~MethodProcess() = default;

    virtual void send(std::string_view line) = 0;
    /// The next line, or nothing if none comes within a moment. Throws ProgramFault.
    virtual std::optional<std::string> receive() = 0;
    /// Ends it at once. The destructor first gives it a moment to exit by itself.
    virtual void kill() = 0;
};

class MethodLauncher {
public:
    virtual ~MethodLauncher() = default;

    /// Any thread may call it. Throws ProgramFault.
    virtual std::unique_ptr<MethodProcess> start(const std::vector<std::string>& command) const = 0;
};

using LauncherPointer = std::shared_ptr<const MethodLauncher>;

} // namespace perturblab
