// Reading the arguments that several commands share. Each function throws InputError.
#pragma once

#include "app/commands.h"
#include "core/base/catalogue.h"

namespace perturblab::app {

/// A whole number that was given for `flag`.
std::int64_t countFrom(const std::string& text, const std::string& flag, Range accepted);

/// 0, for one on each processor, unless --threads is given.
int threadsOf(const Source& source);

/// The file or the preset, with the seed of --seed. It has a method, and its [view] tables are
/// sound.
Experiment experimentOf(const Source& source);

} // namespace perturblab::app
