#include "app/arguments.h"
#include "app/terminal.h"
#include "core/engine/validation.h"
#include "core/experiment/number_input.h"
#include "core/report/result_files.h"

namespace perturblab::app {
namespace {

constexpr double longestPeriod = 2e6; ///< The most rows that are printed without --count.

/// The algorithm of this name. It must derive its moves d from any sequence's probes r.
const AlgorithmKind& algorithmToPrint(const std::string& name)
{
    std::vector<std::string> accepted;
    for (const AlgorithmKind& algorithm : algorithmCatalogue()) {
        if (!algorithm.takesSequence() || algorithm.rule == MoveRule::OwnTable)
            continue;
        if (algorithm.entry.name == lowerCase(name))
            return algorithm;
        accepted.push_back(algorithm.entry.name);
    }
    std::ranges::sort(accepted);
    throw InputError("--algorithm", concat("--algorithm must be ", joined(accepted, " or "),
                                           ", not ", inQuotes(name), "."));
}

} // namespace

void sequenceCommand(Terminal& terminal, const SequenceRequest& request)
{
    const SequenceKind& sequence =
        lookUp(sequenceCatalogue(), replaced(lowerCase(request.name), "_", "-"), "sequence");
    const AlgorithmKind& algorithm = algorithmToPrint(request.algorithm);
    const Method method{.algorithm = algorithm.entry.name, .sequence = sequence.entry.name};
    if (sequence.takesTable)
        throw InputError("sequence",
                         "A custom sequence is your own table, so there is none to print.");
    const std::int64_t dimension =
        countFrom(request.dimension, "--dimension", runKeys().dimension.accepted);
    validateDirections(method, dimension, "");
    const DirectionScheme scheme = makeDirectionScheme(method, *algorithm.rule, dimension);
    if (!request.count && scheme.period() > longestPeriod)
        throw InputError("--count", concat("One period has 2^", dimension,
                                           " rows. Say how many you want with --count."));
    const std::int64_t period =
        scheme.isRandom() ? 100 : std::llround(std::min(scheme.period(), longestPeriod));
    const std::int64_t count =
        request.count ? countFrom(*request.count, "--count", {1, 1e9}) : period;
    const std::int64_t seed = readSeed(request.seed);
    terminal.print([&](std::ostream& out) { writeSequence(out, scheme, seed, count); });
}

} // namespace perturblab::app
