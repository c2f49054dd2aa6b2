// Reading the arguments that several commands share. Each function throws InputError.
#pragma once

#include "app/commands.h"
#include "core/base/catalogue.h"

namespace perturblab::app {

/// Reads the whole number that was given for `flag`.
std::int64_t countFrom(const std::string& text, const std::string& flag, Range accepted);

/// The value of --threads, or else 0, which means one thread for each processor.
int threadsOf(const InputArguments& input);

/// Loads the file or preset and applies --seed. It must have a method and valid [view] tables.
Experiment experimentOf(const InputArguments& input);

} // namespace perturblab::app
