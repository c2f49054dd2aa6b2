// Reading and setting one number of an experiment, as a box or a slider does.
#pragma once

#include "core/engine/experiment_keys.h"
#include "core/method/schedule.h"

namespace perturblab {

/// Sets the method's own gain if it has gains of its own, and otherwise the shared one.
void setGain(Experiment& experiment, std::size_t method, const GainKey& gain,
             std::optional<double> value);

/// The value that a lesson's slider shows. It is empty for a gain that is automatic.
std::optional<double> sliderValue(const Experiment& experiment, std::size_t method,
                                  const Parameter& about);
void setSliderValue(Experiment& experiment, std::size_t method, const Parameter& about,
                    std::optional<double> value);

} // namespace perturblab
