#pragma once

// An experiment as plain data. Members mirror the keys of the experiment file. Later releases may
// append members, so set them by name.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace perturblab {

/// A loss written in C++. Several threads call it at once, unless RunOptions::threads is 1.
using LossFunction = std::shared_ptr<const std::function<double(std::span<const double>)>>;

inline LossFunction makeLoss(std::function<double(std::span<const double>)> function)
{
    return std::make_shared<const LossFunction::element_type>(std::move(function));
}

/// The parameters of a loss, noise, sequence or direction, such as "condition" or "epsilon".
using Parameters = std::map<std::string, double>;

/// A table of directions, one to a row.
using Table = std::vector<std::vector<double>>;

/// aₙ = a / (n + 1 + offset)^alpha and cₙ = c / (n + 1)^gamma. Gains left out are chosen for you.
struct Gains {
    std::optional<double> a;
    std::optional<double> offset;
    std::optional<double> alpha;
    std::optional<double> c;
    std::optional<double> gamma;

    /// The source of the gains left out. "loss" examines the noise-free loss, outside the budget.
    /// "measurements" uses each run's own measurements, within the budget. Empty means "loss", if
    /// the true loss is known.
    std::string from;

    bool operator==(const Gains&) const = default;
};

struct Problem {
    /// Give exactly one of loss, formula, function and command. An Optimiser needs none.
    std::string loss;
    std::string formula;
    LossFunction function;

    std::int64_t dimension = 2;

    /// Each is empty for the default, one number for all coordinates, or one for each.
    std::vector<double> start;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> optimum;

    std::string noise = "gaussian";
    double sigma = 0;
    Parameters parameters;

    /// Each is empty, one number for all coordinates, or one for each.
    std::vector<double> scatter; ///< Each replication starts within this distance of `start`.
    std::vector<double> scale; ///< The variables' natural units. Methods and NMSE work in x/scale.

    std::vector<std::string> names; ///< The variables' names: none, or one for each.

    /// A program to measure in place of a loss, as a list of words. run() refuses it.
    std::vector<std::string> command;
    std::optional<double> timeout; ///< In seconds, for one measurement of the command.
    bool maximise = false;         ///< The formula, or what is measured, is to be made large.
    std::int64_t copies = 1;       ///< How many copies of the command may run at once.

    /// The variables' kinds, for a command or an Optimiser: "real", "integer" or "log". The list is
    /// empty, or has one kind for all variables, or one for each.
    std::vector<std::string> kinds;

    bool operator==(const Problem&) const = default;
};

struct Method {
    std::string name; ///< If empty, one is made from the algorithm and the sequence.
    std::string algorithm = "spsa";
    std::string sequence; ///< If empty, "bernoulli" for the algorithms that take a sequence.
    std::int64_t measurements = 2;
    Table rows;
    Table moveRows;

    bool mirror = false;
    std::string step = "standard";
    std::string direction = "gradient";
    std::string conjugate = "polak-ribiere";
    std::int64_t resamples = 1;
    std::optional<double> blocking;
    std::optional<double> averageFrom;
    bool sharedNoise = false;
    bool probeInside = false;

    Parameters parameters;
    Gains gains; ///< Overrides the experiment's.

    /// These two affect figures only. Style 0 is "by position in the list".
    bool hidden = false;
    std::int64_t style = 0;

    /// For a cycle: each coordinate's sign is drawn afresh for every period.
    bool reshuffle = false;

    std::string colour; ///< For figures, as "#0072b2". If empty, the style gives one.

    /// For the algorithm "program", as a list of words. run() and Optimiser refuse it.
    std::vector<std::string> command;
    std::optional<double> timeout; ///< The longest that it may be silent, in seconds.

    /// In place of `rows` and `moveRows`: a table for each dimension.
    std::map<std::int64_t, Table> rowsByDimension;
    std::map<std::int64_t, Table> moveRowsByDimension;

    bool operator==(const Method&) const = default;
};

/// The keys of a [view.NAME] table, with their values as text.
using ViewSettings = std::map<std::string, std::string>;

/// The settings of each view, by its name. The keys of [view] itself are under "".
using ViewTables = std::map<std::string, ViewSettings>;

/// A key of the experiment file, and the values that a sweep gives it, as text.
struct Variation {
    std::string key;
    std::vector<std::string> values;

    bool operator==(const Variation&) const = default;
};

struct Experiment {
    std::string title;
    std::int64_t seed = 1;
    std::int64_t replications = 100;
    std::int64_t budget = 1000; ///< Loss measurements in one replication.
    Problem problem;
    Gains gains;
    std::vector<Method> methods;
    ViewTables views; ///< Settings of figures, which change no run.

    /// These two describe its sweep. run() ignores them.
    std::vector<Variation> vary;
    std::vector<std::string> tune; ///< The gains that are tuned for each method in each case.

    bool operator==(const Experiment&) const = default;
};

/// Bad input. what() names the cause and what would be accepted.
class InputError : public std::runtime_error {
public:
    InputError(std::string key, const std::string& message)
        : std::runtime_error(message), key_(std::move(key))
    {
    }

    /// The setting at fault, such as "problem.sigma" or "method[0].gains.a". It may be empty.
    const std::string& key() const { return key_; }

private:
    std::string key_;
};

/// Throws InputError unless the experiment can be run.
void validate(const Experiment& experiment);

/// Reads and validates an experiment file. Throws InputError.
Experiment loadExperiment(const std::filesystem::path& file);

/// Replaces the file in one step, or throws std::runtime_error and leaves it as it was. A file that
/// was written or changed by hand is set aside. The result then says where, and is otherwise empty.
std::string saveExperiment(const Experiment& experiment, const std::filesystem::path& file);

} // namespace perturblab
