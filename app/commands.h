// The commands that need no display. They throw InputError or std::runtime_error.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace perturblab::app {

class Terminal;

/// The file or preset that a command reads, and the flags that say how to run it.
struct InputArguments {
    std::string name;
    std::optional<std::string> threads;
    std::optional<std::string> seed;
    bool allowCommand = false;
};

/// The flags that say which files to write.
struct OutputArguments {
    std::optional<std::string> folder;
    std::optional<std::string> plots;
    std::optional<std::string> tables;
    std::optional<std::string> columns;
    std::optional<std::string> digits;
    bool fullWidth = false;
    bool bom = false;
    bool terms = false;
    bool allCoordinates = false;
    bool noTheory = false;
    bool startAfresh = false;
    bool resumeChanged = false;
    bool runCurves = false;
    bool resume = false;
};

/// The flags of `tune`.
struct Tuning {
    std::string file;
    std::vector<std::string> methods;
    std::optional<std::string> gains;
    std::optional<std::string> scatter;
    std::optional<std::string> mostC;
};

/// The flags of `study` that change the study.
struct StudyChanges {
    std::optional<std::string> replications;
    std::optional<std::string> budgetFactor;
    std::optional<std::string> noise;
    std::optional<std::string> sigma;
    std::optional<std::string> addedAlgorithm;
    bool sharedNoise = false;
};

/// The flags of `sweep` that change the sweep.
struct SweepChanges {
    std::vector<std::pair<std::string, std::string>> over; ///< Each key, with its values as typed.
    std::optional<std::string> tune;
    bool scatter = false;
};

struct SequenceRequest {
    std::string name;
    std::string dimension;
    std::string algorithm = "rdkw";
    std::optional<std::string> count;
    std::string seed = "1";
};

struct HandoutRequest {
    std::vector<std::string> lessons;
    std::string file;
    bool answers = false;
    bool allowCommand = false;
};

void runCommand(Terminal& terminal, const InputArguments& input, const OutputArguments& output);
void answerCommand(Terminal& terminal, const std::string& folder);
void sequenceCommand(Terminal& terminal, const SequenceRequest& request);
void tuneCommand(Terminal& terminal, const InputArguments& input, const Tuning& tuning);
void studyCommand(Terminal& terminal, const InputArguments& input, const StudyChanges& changes,
                  const OutputArguments& output);
void sweepCommand(Terminal& terminal, const InputArguments& input, const SweepChanges& changes,
                  const OutputArguments& output);
void handoutCommand(Terminal& terminal, const HandoutRequest& request);
void listCommand(std::ostream& out);

} // namespace perturblab::app
