// What is said to a user's program, and what its answer means. Running it is not core's job.
#pragma once

#include "core/base/numbers.h"

#include <perturblab/experiment.h>

namespace perturblab {

/// One try at a measurement has failed. what() is what the program did, such as "exited with status
/// 3".
class MeasurementFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Throws InputError unless the command, and the keys that go with one, make sense.
void checkCommand(const Problem& problem);

/// If no word has a place for a coordinate or the seed, it is sent a line for each measurement.
bool isKeptRunning(const Problem& problem);

/// With the places filled. A value is always one word, or part of one.
std::vector<std::string> wordsFor(const Problem& problem, std::int64_t seed, VectorView x);

/// SEED X1 … XP, without the line's end.
std::string requestLine(std::int64_t seed, VectorView x);

/// Throws MeasurementFailure unless the line holds one finite number and nothing else.
double readAnswer(std::string_view line);

/// Below 2³¹. Within a replication no two counts have the same.
std::int64_t seedFor(std::int64_t seed, std::size_t replication, std::int64_t count);

/// The words as they would stand in a file, with nothing in them that cannot be seen.
std::string commandText(const std::vector<std::string>& words);

/// "gain = 1.5, delay = 2", in full precision.
std::string settingsText(const Problem& problem, VectorView x, std::string_view separator = ", ");

} // namespace perturblab
