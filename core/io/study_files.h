#pragma once

// The CSV files of a step and of a gain map. As with the others, never change their columns.

#include "core/study/anatomy.h"
#include "core/study/gain_survey.h"

#include <ostream>

namespace perturblab {

void writeAnatomy(std::ostream& out, const Anatomy& anatomy);
void writeGainMap(std::ostream& out, const GainSurvey& survey);

} // namespace perturblab
