#include "core/problem/keys.h"

#include "core/loss/loss.h"
#include "core/problem/kinds.h"
#include "core/problem/noise.h"
#include "core/problem/truth.h"

#include <utility>

namespace perturblab {

namespace {

std::string unlessCommand(const Problem& problem)
{
    return hasTruth(problem) ? "there is no command" : "";
}

std::string unlessUsersLoss(const Problem& problem)
{
    return problem.loss.empty() ? "" : "a built-in loss is always minimised";
}

/// Tests for no loss, not for a command, since an Optimiser's problem may have neither.
std::string unlessOnlyMeasured(const Problem& problem)
{
    return problem.loss.empty() && problem.formula.empty() && !problem.function
               ? ""
               : "only a command's variables can be whole or on a log scale";
}

std::string unlessNoiseIsAdded(const Problem& problem)
{
    return hasTruth(problem) ? "" : "a command has its own noise, and none is added";
}

} // namespace

const std::vector<ProblemKey>& problemKeys()
{
    constexpr Range anyPoint{-largestCoordinate, largestCoordinate};
    static const std::vector<ProblemKey> keys{
        {.about = {"loss", "Loss", "The function L to minimise"},
         .member = &Problem::loss,
         .choices = entriesOf(lossCatalogue()),
         .hasOwnControl = true},
        {.about = {"formula", "Formula",
                   "L in x1 … xp (or x, y and z), with + − * / ^, the usual functions, pi and e. "
                   "sum(…) and prod(…) run over x[i]"},
         .member = &Problem::formula,
         .hasOwnControl = true},
        {.about = {"command", "Program", "The command and its variables"},
         .member = &Problem::command,
         .hasOwnControl = true},
        {.about = {.key = "timeout", .accepted = {0, 1e8}, .aboveLow = true},
         .member = &Problem::timeout,
         .whyInapplicable = unlessCommand,
         .hasOwnControl = true},
        {.about = {.key = "copies", .byDefault = 1, .accepted = {1, 1024}, .whole = true},
         .member = &Problem::copies,
         .whyInapplicable = unlessCommand,
         .hasOwnControl = true},
        {.about = {"maximise", "Maximise",
                   "Look for the highest value, by minimising its negative"},
         .member = &Problem::maximise,
         .whyInapplicable = unlessUsersLoss},
        {.about = {.key = "dimension",
                   .label = "Dimension",
                   .summary = "The number of coordinates, p",
                   .byDefault = 2,
                   .accepted = {1, 10'000},
                   .slider = {1, 1000},
                   .scale = Scale::Logarithmic,
                   .whole = true},
         .member = &Problem::dimension,
         .alwaysWritten = true,
         .hasOwnControl = true},
        {.about = {"names", "Names", "A word for each variable, such as α or rate"},
         .member = &Problem::names,
         .hasOwnControl = true},
        {.about = {"kinds"},
         .member = &Problem::kinds,
         .whyInapplicable = unlessOnlyMeasured,
         .hasOwnControl = true},
        {{"start", "Start", "x₀: one number for all coordinates, or one for each", 0, anyPoint},
         &Problem::start},
        {{"lower",
          "Lower",
          "The iterate is clipped to this bound: one number, or one for each coordinate",
          0,
          {-infinity, largestCoordinate}},
         &Problem::lower},
        {{"upper",
          "Upper",
          "The iterate is clipped to this bound: one number, or one for each coordinate",
          0,
          {-largestCoordinate, infinity}},
         &Problem::upper},
        {{"optimum", "Optimum",
          "The x* in NMSE = ‖xₙ − x*‖² / ‖x₀ − x*‖², if it is not to be found for you", 0,
          anyPoint},
         &Problem::optimum},
        {.about = {.key = "scatter",
                   .label = "Scatter",
                   .summary = "Each replication starts at random within this distance of the "
                              "start, in each coordinate",
                   .accepted = {0, largestCoordinate},
                   .slider = {0.01, 10},
                   .scale = Scale::Logarithmic},
         .member = &Problem::scatter},
        {.about = {"scale",
                   "Scale",
                   "Each variable's natural unit; methods and NMSE work in x/scale",
                   1,
                   {1e-50, 1e50}},
         .member = &Problem::scale},
        {.about = {"noise", "Noise", "The error e in each measurement y = L(x) + e"},
         .member = &Problem::noise,
         .choices = entriesOf(noiseCatalogue()),
         .whyInapplicable = unlessNoiseIsAdded,
         .alwaysWritten = true,
         .hasOwnControl = true},
        {.about = {.key = "sigma",
                   .label = "Noise σ",
                   .summary = "The size of the noise e in each measurement y = L(x) + e",
                   .accepted = {0, infinity},
                   .slider = {1e-4, 10},
                   .scale = Scale::Logarithmic},
         .member = &Problem::sigma,
         .whyInapplicable = unlessNoiseIsAdded,
         .alwaysWritten = true,
         .hasOwnControl = true},
    };
    return keys;
}

const ProblemKey& problemKey(std::string_view name)
{
    return *std::ranges::find_if(problemKeys(),
                                 [name](const ProblemKey& key) { return key.about.key == name; });
}

std::string whyInapplicable(const ProblemKey& key, const Problem& problem)
{
    return key.whyInapplicable == nullptr ? "" : key.whyInapplicable(problem);
}

std::vector<Parameter> ownParameters(const Problem& problem)
{
    return parametersChosenBy(problemKeys(), problem);
}

void resize(Problem& problem, std::int64_t dimension)
{
    problem.dimension = dimension;
    if (!problemKey("dimension").about.accepts(static_cast<double>(dimension)))
        return; // Validation will say why.
    while (!problem.names.empty() && std::ssize(problem.names) < dimension)
        problem.names.push_back(concat("x", problem.names.size() + 1));
    problem.names.resize(problem.names.empty() ? 0 : dimension);
    if (problem.kinds.size() > 1)
        problem.kinds.resize(dimension, kindCatalogue()[0].name);
    for (const ProblemKey& key : problemKeys()) {
        const auto* member = std::get_if<Vector Problem::*>(&key.member);
        if (member == nullptr || (problem.**member).size() <= 1)
            continue;
        Vector& list = problem.**member;
        const Vector pattern = std::exchange(list, Vector(dimension));
        for (std::size_t i = 0; i < list.size(); ++i)
            list[i] = pattern[i % pattern.size()];
    }
}

} // namespace perturblab
