#include "core/engine/validation.h"

#include "core/base/figure_style.h"
#include "core/engine/recorder.h"
#include "core/engine/variation.h"
#include "core/method/options.h"
#include "core/problem/command.h"
#include "core/problem/kinds.h"
#include "core/problem/landscape.h"
#include "core/problem/names.h"

#include <set>

namespace perturblab {
namespace {

constexpr double mostMemory = 4e9;

/// An upper estimate for the whole run, in bytes, of an experiment that is otherwise valid.
double estimatedMemory(const Experiment& experiment)
{
    const Domain domain = domainOf(experiment.problem);
    const auto p = static_cast<double>(domain.dimension);
    const auto replications = static_cast<double>(experiment.replications);
    const double cloud = std::min<double>(replications, largestCloud);
    const double records = mostCheckpoints * (p + cloud) + 2 * Recorder::mostScores;
    // The runs of a user's program keep every measurement.
    const double measurementBytes =
        hasTruth(experiment.problem)
            ? 0
            : 2 * sizeof(double) * replications * static_cast<double>(experiment.budget) * (p + 2);
    // One method's final points exist before its batches are freed.
    double bytes = sizeof(double) * replications * p;
    for (const Method& method : experiment.methods) {
        const MethodConfig config =
            makeMethodConfig(withSharedGains(method, experiment.gains), domain, experiment.budget);
        bytes += measurementBytes + replications * config.bytesPerReplication() +
                 sizeof(double) * records;
    }
    return bytes;
}

void checkParameters(const Parameters& given, const std::vector<Parameter>& known,
                     const std::string& prefix, const std::string& owners)
{
    for (const auto& [key, value] : given) {
        const auto found = std::ranges::find(known, key, &Parameter::key);
        if (found == known.end())
            throw InputError(prefix + key,
                             concat(inQuotes(key), " is not a key of this ", owners, "."));
        found->check(value, prefix);
    }
}

/// Checks a list that has one number for all coordinates, or one for each.
void checkList(const Vector& values, const Parameter& about, std::int64_t dimension)
{
    const std::string& key = about.key;
    if (values.size() > 1 && std::ssize(values) != dimension)
        throw InputError("problem." + key, concat(key, " has ", values.size(),
                                                  " numbers. Give one for all coordinates, or ",
                                                  dimension, ", one for each."));
    const auto [low, high] = about.accepted;
    const double openEnd = std::isinf(low) ? low : (std::isinf(high) ? high : 0);
    for (const double value : values) {
        if (low > -largestCoordinate)
            about.check(value, "problem.");
        if (!(std::abs(value) <= largestCoordinate) && value != openEnd)
            throw InputError("problem." + key,
                             concat(key, " must hold numbers from -1e100 to 1e100",
                                    openEnd == 0 ? "" : concat(", or ", openEnd), ", not ", value,
                                    "."));
    }
}

/// Checks every value, and then that each key which is set has a meaning.
template <typename Keys, typename Owner, typename... Context>
void checkKeys(const Keys& keys, const std::string& prefix, const Owner& owner,
               const Context&... context)
{
    for (const auto& key : keys)
        key.check(owner, prefix);
    for (const auto& key : keys)
        if (const std::string why = key.isSet(owner) ? whyInapplicable(key, owner, context...) : "";
            !why.empty())
            throw InputError(prefix + key.about.key,
                             concat(key.about.key, " has no meaning here: ", why, "."));
}

void checkBounds(const Problem& problem)
{
    const Vector lower = lowerOf(problem);
    const Vector upper = upperOf(problem);
    for (std::size_t i = 0; i < lower.size(); ++i)
        if (lower[i] > upper[i])
            throw InputError("problem.lower",
                             concat("lower is above upper for ", variableName(problem, i), ": ",
                                    lower[i], " > ", upper[i], "."));
    const auto checkInside = [&](const Vector& given, const std::string& key) {
        const Vector point = perCoordinate(given, lower.size(), 0);
        for (std::size_t i = 0; i < point.size() && !given.empty(); ++i)
            if (point[i] < lower[i] || point[i] > upper[i])
                throw InputError("problem." + key,
                                 concat(key, " lies outside the bounds: ", variableName(problem, i),
                                        " = ", point[i], " is not from ", lower[i], " to ",
                                        upper[i], "."));
    };
    checkInside(problem.start, "start");
    checkInside(problem.optimum, "optimum");
}

void checkLoss(const Problem& problem)
{
    const int losses =
        !problem.loss.empty() + !problem.formula.empty() + (problem.function != nullptr);
    if (losses == 0)
        throw InputError(
            "problem.loss",
            "There is nothing to minimise. Give a loss by name, a formula or a command.");
    if (losses > 1)
        throw InputError(problem.loss.empty() ? "problem.formula" : "problem.loss",
                         "Give either a loss by name or a formula, and not both.");
    if (!problem.loss.empty()) {
        const DimensionRule rule =
            lookUp(lossCatalogue(), problem.loss, "problem.loss").dimensionsFor(problem.parameters);
        if (rule.nearest(problem.dimension) != problem.dimension)
            throw InputError("problem.dimension",
                             concat("dimension must be ", rule.text(), " for ", problem.loss,
                                    ", not ", problem.dimension, "."));
    }
}

void checkProblem(const Problem& problem, bool needsLoss)
{
    checkKeys(problemKeys(), "problem.", problem);
    checkNames(problem);
    checkCommand(problem);
    needsLoss = needsLoss && hasTruth(problem);
    if (needsLoss)
        checkLoss(problem);

    checkParameters(problem.parameters, ownParameters(problem), "problem.", "loss or noise");
    for (const ProblemKey& key : problemKeys())
        if (const auto* list = std::get_if<Vector Problem::*>(&key.member))
            checkList(problem.**list, key.about, problem.dimension);
    checkBounds(problem);
    checkKinds(problem);
    if (needsLoss)
        lossOf(problem);
}

void checkGains(const Gains& gains, const std::string& prefix)
{
    if (!gains.from.empty())
        lookUp(gainSourceCatalogue(), gains.from, prefix + "gains.from");
    for (const GainKey& key : gainKeys())
        if (const std::optional<double> value = gains.*key.given)
            key.parameter.check(*value, prefix + "gains.");
}

void checkTable(const Table& table, std::int64_t dimension, const std::string& prefix,
                const std::string& key)
{
    if (table.empty())
        throw InputError(prefix + key,
                         concat("This method needs a table: give ", key, ", or a file."));
    for (std::size_t k = 0; k < table.size(); ++k) {
        const Vector& row = table[k];
        const std::string where = concat("Row ", k + 1, " of ", key, " has ");
        if (row.size() != table[0].size())
            throw InputError(prefix + key, concat(where, row.size(), " numbers, and row 1 has ",
                                                  table[0].size(), "."));
        if (std::ssize(row) < dimension)
            throw InputError(prefix + key,
                             concat("The table has ", row.size(), " columns, but dimension ",
                                    dimension, " needs ", dimension, "."));
        if (!std::ranges::all_of(row, [](double v) { return std::abs(v) <= largestCoordinate; }))
            throw InputError(prefix + key,
                             concat(where, "a number that is not from -1e100 to 1e100."));
    }
}

void checkTablesByDimension(const Table& single, const std::map<std::int64_t, Table>& tables,
                            std::int64_t dimension, const std::string& key)
{
    if (!tables.empty() && !single.empty())
        throw InputError(key, "Give one table, or one for each dimension, but not both.");
    if (tables.empty() || tables.contains(dimension))
        return;
    std::vector<std::string> known;
    known.reserve(tables.size());
    for (const auto& [p, table] : tables)
        known.push_back(concat(p));
    throw InputError(key, concat("There is no table for dimension ", dimension, ", only for ",
                                 joined(known, ", "), "."));
}

void checkOutsideMethod(const Method& method, const Problem& problem, const std::string& prefix)
{
    if (method.command.empty() || method.command[0].empty())
        throw InputError(
            prefix + "command",
            "Your own method needs a command, such as [\"python3\", \"my_method.py\"].");
    if (std::ranges::any_of(method.command, [](const std::string& word) {
            return word.find('\0') != std::string::npos;
        }))
        throw InputError(prefix + "command", "A command cannot hold the character NUL.");
    if (!hasTruth(problem))
        throw InputError(prefix + "algorithm", "Your own method needs a built-in loss or a "
                                               "formula. It cannot be run on your own program.");
}

void checkMethod(const Method& method, const Experiment& experiment, const std::string& prefix)
{
    const std::int64_t dimension = experiment.problem.dimension;
    checkKeys(methodKeys(), prefix, method, experiment.problem);
    if (runsOutside(method))
        checkOutsideMethod(method, experiment.problem, prefix);
    checkParameters(method.parameters, ownParameters(method), prefix,
                    "algorithm, sequence or direction");
    if (!algorithmOf(method).takesGains() && method.gains != Gains())
        throw InputError(prefix + "gains", concat(method.algorithm, " takes no gains."));
    checkGains(method.gains, prefix);
    validateDirections(method, dimension, prefix);
    Parameter{.key = "style", .accepted = {0, mostStyles}, .whole = true}.check(
        static_cast<double>(method.style), prefix);
    if (const std::string& colour = method.colour;
        !colour.empty() &&
        (colour.size() != 7 || colour[0] != '#' ||
         colour.find_first_not_of("0123456789abcdefABCDEF", 1) != std::string::npos))
        throw InputError(prefix + "colour", concat("A colour is written like \"#0072b2\", not ",
                                                   inQuotes(colour), "."));
    if (characterCount(method.name) > 200)
        throw InputError(prefix + "name", "The limit for a name is 200 characters.");
    if (const std::optional<std::int64_t> most = algorithmOf(method).mostDimensions;
        most && dimension > *most)
        throw InputError("problem.dimension", concat("The limit for ", method.algorithm, " is ",
                                                     *most, " dimensions, not ", dimension, "."));
    const Method combined = withSharedGains(method, sharedGainsOf(experiment));
    if ((!hasTruth(experiment.problem) || isSimulation(experiment.problem)) &&
        !algorithmOf(method).probes())
        throw InputError(prefix + "algorithm",
                         concat(method.algorithm, " measures the gradient, and a ",
                                hasTruth(experiment.problem) ? "simulation" : "command",
                                " gives only the loss."));
    if (!hasTruth(experiment.problem) && needsScales(combined) && !measuresGains(combined))
        throw InputError((method.gains.from.empty() ? "" : prefix) + "gains.from",
                         "A command has no noise-free loss to choose the gains from. Leave `from` "
                         "out, or give a and c.");
    if (measuresGains(combined) && !algorithmOf(method).probes())
        throw InputError(prefix + "gains.from",
                         concat(method.algorithm,
                                " never measures the loss, so its gains cannot come from "
                                "measurements. Give it a and c, or from = \"loss\"."));
    const std::int64_t cost =
        measurementsToSetUp(combined) + measurementsPerIteration(method, dimension);
    if (experiment.budget < cost)
        throw InputError("budget",
                         concat("A budget of ", experiment.budget, " is too small for one step of ",
                                inQuotes(method.name.empty() ? describe(method) : method.name),
                                ", which takes ", cost, " measurements",
                                measuresGains(combined) ? ", with those for its gains." : "."));
}

} // namespace

const RunKeys& runKeys()
{
    static const RunKeys keys{
        .dimension = problemKey("dimension").about,
        .sigma = problemKey("sigma").about,
        .budget =
            {.key = "budget",
             .label = "Budget",
             .summary =
                 "Loss measurements in one run; iterations = ⌊budget / measurements per step⌋",
             .byDefault = 1000,
             .accepted = {1, 1e9},
             .slider = {10, 1e6},
             .scale = Scale::Logarithmic,
             .whole = true},
        .replications = {.key = "replications",
                         .label = "Replications",
                         .summary =
                             "Independent runs of each method; the standard error falls as 1/√runs",
                         .byDefault = 100,
                         .accepted = {1, 100'000},
                         .slider = {1, 10'000},
                         .scale = Scale::Logarithmic,
                         .whole = true},
        .scatter = problemKey("scatter").about,
        .scale = problemKey("scale").about};
    return keys;
}

std::string methodPrefix(std::size_t index)
{
    return concat("method[", index, "].");
}

void refuseUnsuitedToIntegers(const Experiment& experiment)
{
    const Problem& problem = experiment.problem;
    const Domain domain = domainOf(problem);
    for (std::size_t i = 0; i < domain.dimension; ++i) {
        const double steps = domain.upper[i] - domain.lower[i];
        if (kindOf(problem, i) != VariableKind::Integer || steps == 0)
            continue;
        for (std::size_t m = 0; m < experiment.methods.size(); ++m) {
            const AlgorithmKind& algorithm = algorithmOf(experiment.methods[m]);
            if (!algorithm.oneSided && !(algorithm.takesGains() && steps == 1))
                continue;
            std::vector<std::string> suited;
            for (const AlgorithmKind& other : algorithmCatalogue())
                if (!other.takesGains() && !other.runsOutside && other.runsIn(problem.dimension))
                    suited.push_back(other.entry.name);
            throw InputError(
                methodPrefix(m) + "algorithm",
                concat(algorithm.entry.name, " cannot tune ", variableName(problem, i),
                       algorithm.oneSided
                           ? ", an integer: its probes lie on one side, so it ends a step off."
                           : ", which has only two values: its steps are too short to switch it.",
                       suited.empty() ? "" : " Use one of " + joined(suited, ", ") + "."));
        }
    }
}

void refuseOutsideMethods(const std::vector<Method>& methods, const std::string& what)
{
    for (std::size_t i = 0; i < methods.size(); ++i)
        if (runsOutside(methods[i]))
            throw InputError(
                methodPrefix(i) + "algorithm",
                concat(what,
                       " starts no other program, so it cannot run the algorithm \"program\"."));
}

void validateDirections(const Method& given, std::int64_t dimension, const std::string& prefix)
{
    checkTablesByDimension(given.rows, given.rowsByDimension, dimension, prefix + "rows");
    checkTablesByDimension(given.moveRows, given.moveRowsByDimension, dimension,
                           prefix + "move_rows");
    const Method method = withTablesFor(given, dimension);
    const AlgorithmKind& algorithm =
        lookUp(algorithmCatalogue(), method.algorithm, prefix + "algorithm");
    const bool custom = takesTable(method);
    const bool general = algorithm.rule == MoveRule::OwnTable;
    if (general && !custom)
        throw InputError(
            prefix + "sequence",
            "general takes r and d from two tables, so its sequence must be \"custom\".");
    if (custom)
        checkTable(method.rows, dimension, prefix, "rows");
    else if (!method.rows.empty())
        throw InputError(prefix + "rows",
                         "A table has no meaning here: the sequence is not \"custom\".");
    if (general)
        checkTable(method.moveRows, dimension, prefix, "move_rows");
    else if (!method.moveRows.empty())
        throw InputError(prefix + "move_rows",
                         "A table of moves has no meaning here: the algorithm is not \"general\".");
    if (general && method.moveRows.size() != method.rows.size())
        throw InputError(prefix + "move_rows",
                         concat("There are ", method.rows.size(), " probes but ",
                                method.moveRows.size(), " moves. Each probe needs one move."));
    if (!algorithm.rule)
        return;
    const DirectionScheme scheme = makeDirectionScheme(method, *algorithm.rule, dimension);
    const std::string key = prefix + (custom ? "rows" : "sequence");
    if (scheme.rule == MoveRule::Reciprocal && scheme.probes->hasZero())
        throw InputError(key, "SPSA moves along 1/rᵢ, and this sequence has a zero. Use RDKW.");
    if (!std::isfinite(scheme.moveScale))
        throw InputError(key,
                         "The mean of dᵀr over the table is 0, so the steps cannot be scaled.");
}

void validate(const Experiment& experiment)
{
    validate(experiment, true);
}

void validate(const Experiment& experiment, bool needsLoss)
{
    if (experiment.seed < 0)
        throw InputError("seed", concat("seed must be a whole number of at least 0, not ",
                                        experiment.seed, "."));
    runKeys().budget.check(static_cast<double>(experiment.budget), "");
    runKeys().replications.check(static_cast<double>(experiment.replications), "");
    if (experiment.methods.size() > mostMethods)
        throw InputError("method", concat("The limit is ", mostMethods, " methods, not ",
                                          experiment.methods.size(), "."));
    checkProblem(experiment.problem, needsLoss);
    checkGains(experiment.gains, "");
    checkedVariations(experiment.vary, experiment.tune);
    for (const auto& [name, settings] : experiment.views)
        figureStyleOf(settings, viewPrefix(name));
    std::set<std::string> names;
    for (std::size_t i = 0; i < experiment.methods.size(); ++i) {
        const Method& method = experiment.methods[i];
        checkMethod(method, experiment, methodPrefix(i));
        if (!method.name.empty() && !names.insert(method.name).second)
            throw InputError(methodPrefix(i) + "name",
                             concat("Two methods are named ", inQuotes(method.name),
                                    ". Results are told apart by name, so change one."));
    }
    if (const double bytes = estimatedMemory(experiment); bytes > mostMemory)
        throw InputError("replications",
                         concat("This would take about ", roundedText(bytes / 1e9, 2),
                                " GB of memory, and the limit is 4 GB. Lower the replications, the "
                                "dimension or the number of methods."));
}

} // namespace perturblab
