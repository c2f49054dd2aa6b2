#pragma once

// The CSV files of a step and a noise profile.
// Add to their columns, but never change them.

#include "core/analysis/anatomy.h"
#include "core/analysis/noise_profile.h"

#include <ostream>

namespace perturblab {

void writeAnatomy(std::ostream& out, const Anatomy& anatomy);
void writeNoiseProfile(std::ostream& out, const NoiseProfile& profile);

} // namespace perturblab
