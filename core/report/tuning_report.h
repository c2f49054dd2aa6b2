#pragma once

#include "core/tuning/tuner.h"

namespace perturblab {

/// What tuning did, with a few lines for each method.
std::string tuningReport(const std::vector<TunedMethod>& tuned);

} // namespace perturblab
