// A method that runs outside, as a user's program. A process cannot be copied, as views need to do
// with a method. So it is run first, and the engine then plays back the record of its runs.
#pragma once

#include "core/method/algorithm.h"

#include <memory>

namespace perturblab {

class MethodLauncher;

inline constexpr double defaultOutsideTimeout = 20; ///< In seconds.

/// What is kept of one run. Points are in the method's units.
struct OutsideRun {
    std::int64_t measurements = 0;
    Ending ending = Ending::Budget;
    std::string failure;         ///< The cause of Ending::Failed, as a sentence.
    bool sentBest = false;       ///< The program has recommended a point of its own.
    std::int64_t iterations = 0; ///< One ends with each `best` that follows a measurement.

    Matrix points; ///< The first measurements, one to a row.
    Vector values;

    /// The measurements after which the recommendation changed, and to what. Beyond the points that
    /// are kept, it is noted only at checkpoints.
    std::vector<std::int64_t> changedAt;
    Matrix recommendations;
};

/// The runs of consecutive replications.
struct OutsideRuns {
    std::size_t first = 0;
    std::vector<std::shared_ptr<const OutsideRun>> runs;
    std::shared_ptr<const MethodLauncher> launcher; ///< What started the program.
};

/// The cause of the first run that failed, with its replication's number, or "".
std::string firstFailureIn(const OutsideRuns& made);
/// The iterations that these measurements pay for, at the runs' average rate.
std::int64_t iterationsAt(const OutsideRuns& made, std::int64_t measurements);
/// Whether some run has not failed, and none has recommended a point of its own.
bool neverSentBest(const OutsideRuns& made);
/// A sentence on those of these runs that ended by themselves, or "".
std::string noteOnEarlyEnds(const std::vector<Ending>& endings,
                            const std::vector<std::int64_t>& measurements);
inline constexpr const char* noBestNote =
    "The program never recommended a point, so it is judged by its lowest measurement. Under noise "
    "that is partly luck.";

/// False also for an unknown algorithm.
bool runsOutside(const Method& method);

/// The commands of the methods that run outside, each once.
std::vector<std::vector<std::string>> outsideCommandsOf(const std::vector<Method>& methods);

/// A short name, such as "scipy_method.py COBYLA": the words without folders and an interpreter.
std::string nameOfCommand(const std::vector<std::string>& command);

} // namespace perturblab
