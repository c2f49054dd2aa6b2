// Reading and setting any key of an experiment by its name, as a sweep or a slider does.
#pragma once

#include "core/base/catalogue.h"

namespace perturblab {

/// A key that holds a number, or one of a few choices. Its values are text, as in a file.
struct ExperimentKey {
    enum class Owner : std::uint8_t { Experiment, Problem, Method };

    Parameter about;
    std::vector<Entry> choices; ///< Empty for a number.
    Owner owner = Owner::Experiment;
    std::function<bool(const Problem&, const Method&)> applies;
    /// "" for a value that is automatic, or off.
    std::function<std::string(const Experiment&, const Method&)> get;
    std::function<void(Experiment&, Method&, const std::string&)> set;

    /// Whether it has a meaning for the problem, or for some method.
    bool appliesTo(const Experiment& experiment) const;
    /// Sets it wherever it has a meaning, and drops the settings that then have none.
    void setIn(Experiment& experiment, const std::string& value) const;
    /// The value in its standard spelling. Throws InputError for `path` unless it is accepted.
    std::string checked(const std::string& value, const std::string& path) const;
    /// The value as a figure or a table shows it.
    std::string labelOf(const std::string& value) const;
};

/// It is made from the tables of keys and from the catalogues, so a new key is in it by itself.
const std::vector<ExperimentKey>& experimentKeys();
/// Null if there is no such key.
const ExperimentKey* findExperimentKey(std::string_view name);
/// Throws InputError for `path` if there is no such key.
const ExperimentKey& experimentKey(std::string_view name, const std::string& path = "vary");

/// Resets the settings that have no meaning any more, so that an edit need not be refused.
void dropInapplicableSettings(Experiment& experiment);
/// Removes the parameters that neither the problem's loss nor its noise takes.
void dropUnusedParameters(Problem& problem);
/// If the parameter selects another member of a family of losses, the dimension and start follow.
void setProblemParameter(Problem& problem, const std::string& key, double value);

} // namespace perturblab
