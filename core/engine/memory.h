#pragma once

#include "core/method/method_config.h"

namespace perturblab {

/// The bytes that one replication keeps while it runs.
double bytesPerReplication(const MethodConfig& config);

/// An upper estimate for the whole run, in bytes, of an experiment that is otherwise valid.
double estimatedMemory(const Experiment& experiment);

} // namespace perturblab
