// What a log of measurements holds.
#pragma once

#include "core/engine/measurement.h"
#include "core/program/command_files.h"

#include <deque>

namespace perturblab {

/// The log itself. Its suffix is one that no spreadsheet opens.
inline constexpr const char* journalFileName = "measurements.journal";
/// An export of its settings. Up to release 1.2, these two files were part of the log.
inline constexpr const char* settingsFileName = "measurements.toml";
inline constexpr const char* resumeFileName = "measurements.resume.toml";

/// The measurements of one replication of one method.
struct LoggedRun {
    std::map<std::int64_t, Measurement> search; ///< By their numbers.
    std::vector<Measurement> confirmations;
};

struct LoggedMethod {
    Method method;                ///< With the shared gains, and the name that its lines bear.
    std::int64_t firstBudget = 0; ///< Its gains suit this budget, whatever the present one is.
    std::map<std::size_t, LoggedRun> runs; ///< By replication, from 0.
};

/// A measurement, with its place in a log.
struct LogEntry {
    std::size_t method = 0;
    std::size_t replication = 0;
    Measurement measurement;
    /// The number of the copy that gave it, while that process may yet prove to be out of step with
    /// the requests. Otherwise 0.
    std::size_t process = 0;
};

struct LogContent {
    /// The seed and the problem, and the largest budget and number of replications so far.
    Experiment settings;
    std::vector<LoggedMethod> methods;
    Fingerprints files; ///< Those of the files that the command names, when it last ran.
    /// The first value whose process has not been checked and all that came after it, in that
    /// order. The later ones are in doubt too, since their points may have followed from it.
    std::deque<LogEntry> inDoubt;
    std::string damage; ///< A sentence on the first line that could not be read, or "".
    bool isFromCsv = false;

    /// A log that has these settings, and no measurement yet.
    static LogContent emptyFor(const Experiment& resolved);

    /// Whether the experiment's values can stand beside the log's: only its methods, budget and
    /// replications differ, or settings that decide no measurement.
    bool hasProblemOf(const Experiment& resolved) const;
    /// How many of the experiment's methods it has, under whatever names.
    std::size_t countMethodsOf(const Experiment& resolved) const;
    /// Whether it has every measurement of the other log.
    bool includes(const LogContent& other) const;
    /// Puts the experiment's methods first and in its order, and adds those that are new.
    void adopt(const Experiment& resolved);
    /// After adopt(), gives those methods the experiment's names.
    void takeNamesFrom(const Experiment& resolved);

    /// False if it has that measurement of the search already.
    bool add(const LogEntry& entry);
    /// Adds a measurement from its line in the journal. Returns what is wrong with the words, or
    /// "".
    std::string addFromWords(const std::vector<std::string>& words);
    /// Does nothing if `fault` is empty.
    void noteDamage(const std::string& fileName, std::size_t line, const std::string& fault);
    /// Notes that the process of this copy has been in step with the requests.
    void trust(std::size_t process);
    /// Removes what is in doubt, and returns it as a log of its own.
    LogContent takeOutDoubtful();

    /// Visits the measurements by method and replication: the search first, and then the others.
    void forEach(const std::function<void(std::size_t method, std::size_t replication,
                                          const Measurement&)>& visit) const;
    /// The measurements that gave a value, in the order of forEach().
    std::vector<Measurement> withValues() const;

    /// The value that another method has had for the same call of the program, if any. Methods
    /// share their seeds, so they often begin alike, and all are confirmed against one start.
    std::optional<double> valueOfAnotherMethod(std::size_t method, std::size_t replication,
                                               const Measurement& request) const;

    /// The settings, with the methods.
    Experiment experiment() const;
    std::string settingsText() const;
    /// The first budgets and the fingerprints, as TOML.
    std::string resumeText() const;
    /// Throws InputError.
    void readResumeText(std::string_view text, const std::string& fileName);
};

} // namespace perturblab
