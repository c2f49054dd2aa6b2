// The arguments and requests that are sent to a user's program.
// The program itself is started outside core.
#pragma once

#include "core/base/numbers.h"

#include <perturblab/experiment.h>

namespace perturblab {

/// Throws InputError for an invalid command, or for one given together with a loss or a formula.
void checkCommand(const Problem& problem);

/// The names in braces that may stand for variables, each once and in their order. The braces of a
/// word with spaces are left out, since it may be a script.
std::vector<std::string> namesInBraces(const std::vector<std::string>& command);

/// Whether the program is started once and sent a line for each measurement. That is so if the
/// command has no placeholder for a variable or the seed.
bool isKeptRunning(const Problem& problem);

/// The command's words with the placeholders filled in. A value is never split between words,
/// and has no exponent, since Python's argparse takes -2e-6 for a flag.
std::vector<std::string> commandWordsFor(const Problem& problem, std::int64_t seed, VectorView x,
                                         std::size_t copy = 1);

/// The request to a program that is kept running: "SEED X1 … XP", without a line end.
std::string requestLine(std::int64_t seed, VectorView x);

/// The seed of measurement number `count`. It is below 2³¹, and unique within a replication.
std::int64_t seedFor(std::int64_t seed, std::size_t replication, std::int64_t count);

/// The command as a TOML list, with control and invisible characters escaped.
std::string commandText(const std::vector<std::string>& words);

/// The variables' values in full precision, as in "gain = 1.5, delay = 2".
std::string settingsText(const Problem& problem, VectorView x);

} // namespace perturblab
